#pragma once

#include <vector>

#include "meant/audio/audio.h"

namespace meant {

/// Where the stretches that TrimSilences kept lay in the original.
struct TimeMap {
  struct Stretch {
    double trimmed_start;
    double original_start;
  };
  /// In order of time. With none, times are unchanged.
  std::vector<Stretch> stretches;

  /// The time in the original of a time in the trimmed audio, both in seconds.
  double ToOriginal(double seconds) const;
};

/// Makes a recording look the same however much silence was recorded or added around its words:
///
/// - The DC offset is removed.
/// - Digital silence is dropped at the ends. Inside, faint noise takes its place.
/// - At most 0.3 s of background is kept on either side of any sound.
///
/// Only what stays within a few dB of the recording's own background is cut, so weak speech stays.
/// The result scales with the input's gain. It is empty if the input is all digital silence.
Audio TrimSilences(Audio audio, TimeMap* times = nullptr);

/// False for digital silence, steady noise or hum, and lone clicks. Any other sound counts.
bool HasSpeech(const Audio& audio);

}  // namespace meant
