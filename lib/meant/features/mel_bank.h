#pragma once

#include <vector>

#include "meant/base/span.h"

namespace meant {

/// Half-overlapping filters that are triangular and evenly spaced on the mel scale.
class MelBank {
 public:
  struct Filter {
    int first_bin = 0;
    std::vector<float> weights;
  };

  /// Throws Error unless 0 <= low_hz < high_hz <= sample_rate / 2 and every filter covers a bin.
  MelBank(int num_filters, float low_hz, float high_hz, int sample_rate, int fft_size);

  int size() const { return Size(filters_); }
  const std::vector<Filter>& filters() const { return filters_; }
  /// From a power spectrum to size() energies.
  void Apply(Span<const float> power, float* energies) const;

 private:
  std::vector<Filter> filters_;
};

}  // namespace meant
