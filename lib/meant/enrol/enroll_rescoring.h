#pragma once

#include "meant/enrol/enroll_hmms.h"
#include "meant/enrol/folds.h"
#include "meant/enrol/segments.h"

namespace meant {

/// For finding out what each part gives.
struct RescoringOptions {
  bool own_confusions = true;
  bool own_weights = true;
  bool hmms = true;
};

/// The profile's G, but for the sentences that were confirmed: it is to judge those.
LanguageModel LanguageToJudgeBy(const Profile& profile);

/// Decodes each segment with adapters that have not learnt it. From that it finds more texts that
/// are wrong, judges the methods of the pretrained models, and goes on as FitRescoring. `models`
/// are the profile's, as they come.
void EnrollRescoring(const PretrainedModels& models, std::vector<Segment> segments,
                     const Folds& folds, const HmmFolds& hmms, const LanguageModel& language,
                     const RescoringOptions& options, Profile& profile, Reporter& reporter);

/// Learns the C, the weights and the WerEstimate of `best` from the N-best lists that the profile
/// holds. Returns the errors that it makes in them.
ErrorCounts FitRescoring(LanguageModel language, const RescoringOptions& options, Profile& profile);

/// What is chosen for each recording, under the weights of its half.
std::vector<Attempt> AttemptsOf(const std::vector<HeldOut>& recordings,
                                const std::array<FeatureVector, 2>& weights);

}  // namespace meant
