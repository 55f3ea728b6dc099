#pragma once

#include <memory>
#include <optional>
#include <string>

#include "meant/profile/profile.h"
#include "meant/rescore/rescorer.h"
#include "meant/session/pipeline.h"

namespace meant {

struct MethodOptions {
  /// Replaces the λ of `wfst`.
  std::optional<float> si_weight;
  /// Where the profile's pretrained models are now, if they have moved; or kNoPretrained.
  std::string pretrained;
};

/// For the phones and the language of a lexicon. Only English has an n-gram, and CMUdict where that
/// fits the phones. All who hold one share it.
std::shared_ptr<const GeneralLanguage> ShippedGeneralLanguage(const Lexicon& own);

/// A copy in which a grammar or phrases replace the profile's. Nothing is learnt again.
Profile WithLanguage(Profile profile, const std::string& lm, const std::string& phrases,
                     Reporter& reporter);

/// The profile must outlive the pipeline. Throws InputError if the method needs a pretrained
/// model that is not to be had.
Pipeline MakePipeline(const Profile& profile, Method method, const MethodOptions& options);

/// What recognises for `best`. `models` are the profile's, as they come. The profile must outlive
/// it.
std::shared_ptr<const Rescorer> MakeRescorer(const Profile& profile,
                                             const PretrainedModels& models);

/// `pretrained` or `best` with no profile: the models as they come, and for `best` the generic C.
Pipeline MakeUnenrolledPipeline(const AdaptedModels& models, Method method,
                                const LanguagePaths& paths, Reporter& reporter,
                                const Locale& locale = {});
/// `base` or `best` with no profile and no pretrained model. With no `model`, the default one for
/// that rate.
Pipeline MakeUnenrolledPipeline(const std::string& model, int sample_rate, Method method,
                                const LanguagePaths& paths, Reporter& reporter,
                                const Locale& locale = {});

}  // namespace meant
