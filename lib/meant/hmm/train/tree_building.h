#pragma once

#include <map>
#include <tuple>
#include <vector>

#include "meant/base/matrix.h"
#include "meant/search/alignment.h"

namespace meant {

/// Enough of a set of frames to tell how well one diagonal Gaussian fits them.
struct Moments {
  void Add(const float* frame, int dim);
  Moments& operator+=(const Moments& other);
  /// Up to a constant for each frame.
  double LogLikelihood() const;

  double frames = 0;
  /// The sums, then the sums of squares.
  std::vector<double> sums;
};

/// The frames of each state of each triphone.
struct TreeStats {
  void Add(const Alignment& alignment, const Matrix& features);

  /// By the tree's root, the left phone and the right phone.
  std::map<std::tuple<int, Phone, Phone>, Moments> contexts;
};

/// Grows the trees by the split that gains most likelihood, until there are `num_leaves` or no
/// split leaves `least_frames` on each side. The questions are found by clustering the phones, so
/// any phone set will do. Silence is never split.
ContextTree BuildContextTree(const TreeStats& stats, int num_phones, int num_leaves,
                             double least_frames = 60);

}  // namespace meant
