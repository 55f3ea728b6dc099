#pragma once

#include <functional>
#include <memory>

#include "meant/hmm/personal_trainer.h"
#include "meant/profile/profile.h"

namespace meant {

/// What Whisper's enrolment needs of the HMMs'.
struct HmmFolds {
  /// See Folds.
  bool words_come_again;
  /// A personal recogniser that has not learnt from the take. Set only if the profile has a
  /// pretrained model; it needs the profile and the language.
  std::function<std::shared_ptr<const Recogniser>(const Take&)> without{};
};

/// Learns and judges every HMM method, from the profile's takes. Throws InputError if none of them
/// can be used.
HmmFolds LearnHmms(const Language& language, const PaperOptions& paper,
                   const PersonalOptions& personal, Profile& profile, Reporter& reporter);

}  // namespace meant
