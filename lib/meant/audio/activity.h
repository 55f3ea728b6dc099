// Tells sound from background, for endpoints and splitting. Every measure compares the audio with
// itself, so none depends on gain or on a DC offset.
#pragma once

#include <cstddef>
#include <vector>

#include "meant/base/span.h"

namespace meant {

/// The samples from `begin` up to but not including `end`.
struct SampleRange {
  std::size_t begin;
  std::size_t end;

  std::size_t size() const { return end - begin; }
};

/// The runs of one repeated value that last 20 ms or more, in order. No microphone gives these:
/// they come from padding, muting, a noise gate or a synthesiser.
std::vector<SampleRange> FindDigitalSilences(Span<const float> samples, int sample_rate);

/// How the level of some audio rises over its own background, in steps of 10 ms.
struct Activity {
  static constexpr int kStepsPerSecond = 100;

  /// Samples in a step. Those left over after the last whole step are not measured.
  std::size_t step = 1;
  /// For each step, the dB over the background in the band that rises most. A click does not count.
  std::vector<float> rise_db;
  /// The largest rise.
  float range_db = 0;
  /// The background's amplitude and the loudest step's, as if they were white noise.
  float background_rms = 0;
  float peak_rms = 0;

  /// Whether anything stands out by more than steady noise does by chance.
  bool HasSpeech() const;
  /// Errs towards false: a weak sound is never quiet just because another is loud.
  bool IsQuiet(std::size_t index) const;
};

Activity MeasureActivity(Span<const float> samples, int sample_rate);

}  // namespace meant
