#pragma once

#include <vector>

#include "meant/base/matrix.h"
#include "meant/base/span.h"

namespace meant {

/// Whisper's features, as transformers computes them. Immutable, so threads may share one.
class LogMel {
 public:
  static constexpr int kSampleRate = 16000;
  /// The samples from one frame to the next.
  static constexpr int kHop = 160;
  /// The frames of Whisper's 30 s window.
  static constexpr int kWindowFrames = 3000;

  explicit LogMel(int bands);

  int bands() const { return Size(filters_); }

  /// The first `frames` rows of the window that holds `samples` and then silence, which costs next
  /// to nothing. The samples are at kSampleRate and, as in Audio, on the 16-bit scale.
  /// The floor lies 80 dB under the loudest of these rows, so they should cover all the sound.
  Matrix Compute(Span<const float> samples, int frames) const;

 private:
  struct Filter {
    int first_bin = 0;
    std::vector<float> weights;
  };

  std::vector<float> taper_;
  std::vector<Filter> filters_;
};

}  // namespace meant
