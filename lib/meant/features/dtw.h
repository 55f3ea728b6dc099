// Dynamic time warping between two sequences of frames.
#pragma once

#include <utility>
#include <vector>

#include "meant/base/matrix.h"

namespace meant {

struct DtwOptions {
  /// The global constraint: paired frames lie at most this far apart, each as a share of its own
  /// sequence, and half a frame more. 1 allows every path.
  float band = 0.3F;
  /// Relaxed ends: what it costs to leave out each frame of `a` and of `b`, before the path begins
  /// or after it ends. If one is empty, all of that sequence is paired.
  std::vector<float> omit_a{};
  std::vector<float> omit_b{};
};

/// The least mean cost of a frame of `a` or `b`, over monotonic paths in single steps. A frame
/// costs the Euclidean distance of the pair in which it first appears, or its price of omission.
/// So the measure is symmetric, and comparable between lengths. Infinite if a sequence is empty.
/// Takes time in proportion to the band's area, and memory in proportion to `b`.
/// Throws Error if the sizes do not agree.
float DtwDistance(const Matrix& a, const Matrix& b, const DtwOptions& options = {});

/// The rows of `a` and `b` that such a path pairs, in order.
std::vector<std::pair<int, int>> DtwPath(const Matrix& a, const Matrix& b,
                                         const DtwOptions& options = {});

/// The path from corner to corner with the least sum of `costs`, which may be negative.
std::vector<std::pair<int, int>> DtwPath(const Matrix& costs);

}  // namespace meant
