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

/// Decodes each segment with adapters that have not learnt it. From that it judges the methods of
/// the pretrained models, and learns the C, the weights and the WerEstimate of `best`. `models` are
/// the profile's, as they come, and `language` is its G.
void EnrollRescoring(const PretrainedModels& models, const std::vector<Segment>& segments,
                     const Folds& folds, const HmmFolds& hmms, const LanguageModel& language,
                     const RescoringOptions& options, Profile& profile, Reporter& reporter);

/// What is chosen for each recording, under the weights of its half.
std::vector<Attempt> AttemptsOf(const std::vector<HeldOut>& recordings,
                                const std::array<FeatureVector, 2>& weights);

}  // namespace meant
