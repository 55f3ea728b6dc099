#pragma once

#include "meant/features/mel_spectrogram.h"

namespace meant::whisper {

/// Whisper's features, as transformers computes them. Immutable, so threads may share one.
class LogMel {
 public:
  /// The samples from one frame to the next.
  static constexpr int kHop = 160;
  /// The frames of Whisper's 30 s window.
  static constexpr int kWindowFrames = 3000;

  explicit LogMel(int bands);

  /// The first `frames` rows of the window that holds `samples` and then silence, which costs next
  /// to nothing. The floor lies 80 dB under the loudest of these rows, so they should cover all the
  /// sound.
  Matrix Compute(Span<const float> samples, int frames) const;

 private:
  MelSpectrogram spectrogram_;
};

}  // namespace meant::whisper
