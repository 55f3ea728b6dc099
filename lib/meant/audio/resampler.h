#pragma once

#include <memory>
#include <vector>

#include "meant/base/span.h"

struct soxr;

namespace meant {

/// Changes the sample rate of a stream, and keeps its timing.
class Resampler {
 public:
  /// Throws Error unless both rates are positive.
  Resampler(int from, int to);

  /// Appends the samples that are ready, which lag a little.
  void Push(Span<const float> samples, std::vector<float>& out);
  /// Appends the rest.
  void Finish(std::vector<float>& out);

 private:
  void Run(const float* samples, std::size_t count, std::vector<float>& out);

  double ratio_;
  std::unique_ptr<soxr, void (*)(soxr*)> soxr_;
};

}  // namespace meant
