#pragma once

#include <memory>
#include <set>
#include <vector>

#include "meant/hmm/personal_trainer.h"
#include "meant/profile/profile.h"

namespace meant {

/// What the pretrained models' enrolment needs of the HMMs'.
struct HmmFolds {
  /// For each take, a personal recogniser that has not learnt from it. They need the profile and
  /// the language.
  Recognisers without;
  /// The takes that do not sound like their transcripts.
  std::set<int> mismatched;
};

/// Learns and judges every method of `hmms`, which are the profile's, from its takes. Throws
/// InputError if none of them can be used.
HmmFolds EnrollHmms(const Language& language, const PaperOptions& paper,
                    const PersonalOptions& personal, HmmSystem& hmms, Profile& profile,
                    Reporter& reporter);

/// With no training: those of the `added` takes that the HMMs could not learn from are reported,
/// and lose their words or are mismatched.
void JudgeByHmms(const std::vector<int>& added, HmmSystem& hmms, Profile& profile,
                 Reporter& reporter);

}  // namespace meant
