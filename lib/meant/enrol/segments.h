#pragma once

#include <memory>
#include <optional>
#include <string>
#include <vector>

#include "meant/profile/profile.h"

namespace meant {

/// A take, or a part of one, that fits the pretrained models.
struct Segment {
  const Take* take;
  /// As they were typed.
  std::vector<std::string> words;
  /// With its long pauses shortened.
  double seconds;
  /// Where it lies in the take, unless it is all of that.
  std::optional<WordTime> part{};
  /// By each model as it comes.
  std::vector<std::vector<Hypothesis>> heard{};
  /// Its Misfit, by whichever models heard it last.
  float misfit = 0;

  /// The audio is read anew each time, so that an enrolment holds little of it.
  Audio ReadAudio() const;
  ErrorCounts ErrorsOf(int model, const Lexicon& spelling) const;
  float MisfitBy(const std::vector<std::unique_ptr<DecodeResult>>& decoded,
                 const Locale& locale) const;
};

struct Segments {
  std::vector<Segment> list;
  /// For each take whose audio is gone or has changed, why.
  std::vector<std::string> lost;
};

/// Of those among the `chosen` takes that hold speech and are not mismatched, with nothing heard
/// yet. The others are reported. One that is too long is cut at pauses.
Segments SegmentsOf(const Profile& profile, const std::vector<int>& chosen,
                    const PretrainedModels& models, Reporter& reporter);

void NoteLost(const std::vector<std::string>& lost, Reporter& reporter);

/// By each model as it comes. The profile's takes get the phones of what was heard.
void HearAsTheyCome(const PretrainedModels& models, const Vocabulary& vocabulary,
                    std::vector<Segment>& segments, Profile& profile, Reporter& reporter);

/// The phones of the transcripts, against those that the first model heard as it comes.
ConfusionCounts CountHabits(const Profile& profile, const Vocabulary& vocabulary);

}  // namespace meant
