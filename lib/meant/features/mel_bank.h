#pragma once

#include <vector>

#include "meant/base/matrix.h"
#include "meant/base/span.h"

namespace meant {

/// Half-overlapping filters that are triangular and evenly spaced on the mel scale.
class MelBank {
 public:
  /// Throws Error unless 0 <= low_hz < high_hz <= sample_rate / 2 and every filter covers a bin.
  MelBank(int num_filters, float low_hz, float high_hz, int sample_rate, int fft_size);

  int size() const { return Size(filters_); }
  double centre_hz(int filter) const { return filters_[filter].centre_hz; }
  /// From a block that PowerSpectrum computed to the size() energies of each of its frames, which
  /// go in the rows of `energies`.
  void Apply(const Matrix& power, Matrix& energies) const;

 private:
  struct Filter {
    double centre_hz = 0;
    int first_bin = 0;
    std::vector<float> weights;
  };

  std::vector<Filter> filters_;
};

}  // namespace meant
