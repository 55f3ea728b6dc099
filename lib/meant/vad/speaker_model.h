// Tells the enrolled speaker from somebody who talks with them: a universal background model whose
// means are adapted to the speaker (Reynolds, Quatieri and Dunn, 2000). It hears the whole band in
// fine detail, so unlike the vad it takes another microphone for another person.
#pragma once

#include <optional>
#include <string>
#include <vector>

#include "meant/audio/audio.h"
#include "meant/gmm/gmm.h"

namespace meant {

/// Many people's speech, as one mixture.
struct BackgroundModel {
  static constexpr int kFormatVersion = 1;

  GmmSet mixture;

  static BackgroundModel Train(const std::vector<Audio>& speech);

  std::string Bytes() const;
  static BackgroundModel FromBytes(std::string_view bytes, const std::string& file);
};

/// In order of trust.
enum class Talker { kOther, kUnknown, kSpeaker };

struct SpeakerModel {
  GmmSet background;
  Matrix means;
  /// The log-likelihood ratio of a frame of theirs, in takes that the means had not seen.
  float typical_ratio = 0;

  /// None if the takes are too few to test it on.
  static std::optional<SpeakerModel> Learn(const BackgroundModel& anyone,
                                           const std::vector<Audio>& takes);

  /// Brief speech must be plainer to be told either way.
  Talker Identify(const Audio& speech) const;

  void Write(BinaryWriter& out) const;
  static SpeakerModel Read(BinaryReader in);
};

}  // namespace meant
