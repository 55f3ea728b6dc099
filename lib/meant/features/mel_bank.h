#pragma once

#include <vector>

#include "meant/base/matrix.h"
#include "meant/base/span.h"

namespace meant {

/// Half-overlapping triangular filters, evenly spaced on a mel scale.
class MelBank {
 public:
  /// HTK's and Kaldi's triangles are straight in mels, and equally high. Slaney's, as in librosa,
  /// are straight in hertz and of equal area, on a scale that is linear up to 1 kHz.
  enum class Style { kHtk, kSlaney };

  /// Throws Error unless 0 <= low_hz < high_hz <= sample_rate / 2, and each of HTK's filters covers
  /// a bin.
  MelBank(int num_filters, float low_hz, float high_hz, int sample_rate, int fft_size,
          Style style = Style::kHtk);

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
