// The first step of `best`: finds the speaker's own speech, and mutes all else. It is only a small
// network, so whatever it mutes that may yet be the speaker's words is kept for the recogniser to
// judge.
#pragma once

#include <cmath>
#include <memory>
#include <vector>

#include "meant/vad/speech.h"
#include "meant/vad/voice.h"

namespace meant {

struct FoundSpeech {
  std::vector<Speech> stretches;
  /// Of the speaker's loudest speech, as in VadFeatures; minus infinity if there was none.
  float level_db = -HUGE_VALF;
  /// All the speech that there was is someone else's.
  bool is_another_voice = false;
  /// Someone else spoke just before or after the speaker, and was muted.
  bool has_other_turn = false;
};

/// Threads may share one.
class Vad {
 public:
  explicit Vad(std::shared_ptr<const Voice> voice)
      : voice_(std::move(voice)), detector_(voice_->detector) {}

  const Voice& voice() const { return *voice_; }
  /// A pause of `pause_seconds` parts two stretches. `last_level_db` is that of the last findings
  /// in the same recording. A piece of nothing but the speaker comes out as FindSpeech gives it.
  /// `in_company`, another voice may be as near as the speaker's.
  FoundSpeech Find(const Piece& piece, double pause_seconds, float last_level_db = -HUGE_VALF,
                   bool in_company = false) const;

 private:
  std::shared_ptr<const Voice> voice_;
  PackedVadModel detector_;
};

}  // namespace meant
