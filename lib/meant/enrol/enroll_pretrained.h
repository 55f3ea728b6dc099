#pragma once

#include "meant/enrol/adapter_trainer.h"
#include "meant/enrol/enroll_rescoring.h"

namespace meant {

/// From all the takes: teaches each of `models` that has no adapter, and then learns how the
/// recognisers are combined. `models` are the profile's, as they come, and `g` is its
/// LanguageToJudgeBy.
///
/// One adapter learns each of two folds, so that the other can judge it. Their blend then learns
/// from all the takes but those whose texts they found wrong.
void EnrollPretrained(const PretrainedModels& models, const Language& language,
                      const LanguageModel& g, const HmmFolds& hmms, const AdapterOptions& adapters,
                      const RescoringOptions& rescoring, Profile& profile, Reporter& reporter);

}  // namespace meant
