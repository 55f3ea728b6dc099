#pragma once

#include "meant/features/mel_spectrogram.h"

namespace meant::parakeet {

/// Parakeet's features, as transformers computes them. Immutable, so threads may share one.
class LogMel {
 public:
  /// The samples from one frame to the next.
  static constexpr int kHop = 160;

  explicit LogMel(int bands);

  /// At least one row. Each band is normalised over the recording. Digital silence would drag those
  /// statistics, and can empty a result, so unlike in transformers it counts as faint noise.
  Matrix Compute(Span<const float> samples) const;

 private:
  MelSpectrogram spectrogram_;
};

}  // namespace meant::parakeet
