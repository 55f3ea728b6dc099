// The front end that pretrained models share, short of its logarithm.
#pragma once

#include <vector>

#include "meant/base/random.h"
#include "meant/features/mel_bank.h"

namespace meant {

/// As librosa's. Immutable, so threads may share one.
class MelSpectrogram {
 public:
  /// `taper` is as long as the transform, which is even. It gets samples on the 16-bit scale.
  MelSpectrogram(int bands, int sample_rate, int hop, std::vector<float> taper);

  int bands() const { return bank_.size(); }
  /// The energies of so many frames. The first starts at sample 0, and zeros follow the samples.
  Matrix Energies(Span<const float> samples, int frames) const;

 private:
  int hop_;
  std::vector<float> taper_;
  MelBank bank_;
};

/// SpecAugment: in the first `frames` rows, two random stretches of bands get the mean of all.
void MaskBands(Matrix& features, int frames, Random& random);

}  // namespace meant
