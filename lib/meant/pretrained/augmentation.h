// Varies a recording each time it is learnt, so that the voice is learnt rather than the recording.
#pragma once

#include <cstddef>
#include <vector>

#include "meant/base/matrix.h"
#include "meant/base/random.h"

namespace meant::whisper {

struct Augmentation {
  /// Speed, and pitch with it, changes by up to this share, and loudness by up to so many dB.
  float speed = 0.1F;
  float gain_db = 6;
  /// Stretches of the spectrum that are blanked, each up to this share of the bands.
  int band_masks = 2;
  float widest_band_mask = 0.1F;

  /// The result is no longer than `most_samples`, if the input is not.
  std::vector<float> Vary(std::vector<float> samples, std::size_t most_samples,
                          Random& random) const;
  /// Touches only the first `frames` rows, since the padding after them is never masked in use.
  void Mask(Matrix& mel, int frames, Random& random) const;
};

}  // namespace meant::whisper
