#pragma once

#include <memory>
#include <optional>
#include <set>
#include <string>
#include <vector>

#include "meant/profile/profile.h"

namespace meant {

using PretrainedModels = std::vector<std::shared_ptr<const Pretrained>>;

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

  /// The audio is read anew each time, so that an enrolment holds little of it.
  Audio ReadAudio() const;
  ErrorCounts ErrorsOf(int model, const Lexicon& spelling) const;
};

struct Segments {
  std::vector<Segment> list;
  /// For each take whose audio is gone or has changed, why.
  std::vector<std::string> lost;
};

/// Of all the profile's takes that hold speech, and not another sentence than their transcript. The
/// others are reported. One that is too long is cut at pauses. `mismatched` has the takes that the
/// HMMs doubt, if the profile has those.
Segments SegmentsOf(const Profile& profile, const PretrainedModels& models,
                    const std::set<int>& mismatched, Reporter& reporter);

/// The phones of the transcripts, against those of what the models heard as they come.
ConfusionCounts CountHabits(const std::vector<Segment>& segments, const Vocabulary& vocabulary);

}  // namespace meant
