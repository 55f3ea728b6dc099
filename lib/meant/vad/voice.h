#pragma once

#include <cmath>
#include <vector>

#include "meant/vad/channels.h"
#include "meant/vad/speaker_model.h"
#include "meant/vad/vad_model.h"

namespace meant {

/// What a speaker sounds like, whatever they say.
struct Voice {
  static constexpr float kShortestPause = 0.5F;
  /// Live, what lies this far under the speech is a pause, so that a voice which the vad leaves
  /// out cannot hold up a sentence.
  static constexpr float kFainterDb = 17;

  VadModel detector;
  /// What must be added to the detector's score of speech, for all of this person's to count.
  float lenience = 0;
  /// The peak of their quieter recordings, as in VadFeatures. Minus infinity if it is not known.
  float level_db = -HUGE_VALF;
  /// They seldom pause this long inside a sentence.
  float pause_seconds = kShortestPause;
  Channels channels{};
  // These two are stored apart, since profiles of version 2 have neither.
  /// The pause as live audio is cut, which takes in their weakest sounds too.
  std::optional<float> live_pause_seconds{};
  std::optional<SpeakerModel> speaker{};

  /// `speech` is some takes, as they were recorded.
  static Voice Learn(const VadModel& general, const std::vector<Audio>& speech,
                     const FrontEnd& front_end);

  void Write(BinaryWriter& out) const;
  static Voice Read(BinaryReader in, const FrontEnd& front_end);
};

}  // namespace meant
