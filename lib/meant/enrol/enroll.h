#pragma once

#include <map>
#include <string>
#include <vector>

#include "meant/enrol/enroll_rescoring.h"
#include "meant/hmm/personal_trainer.h"
#include "meant/pretrained/trainer.h"
#include "meant/profile/profile.h"

namespace meant {

struct EnrollOptions {
  PaperOptions paper;
  PersonalOptions personal;
  LoraOptions adapter;
  RescoringOptions rescoring;
  /// Whisper's adapter is taken as it is.
  bool keeps_adapter = false;

  /// The switch of each part that can be left out, by name.
  std::map<std::string, bool*> Parts();
};

/// What the installed Enrolment runs. Recordings that cannot be used are reported; if that is all
/// of them, throws InputError. `start` gives the models, and may be an earlier profile whose takes
/// are to be kept; `language` must then have inherited from it.
Profile Enroll(Profile start, Language language, const std::vector<Recording>& recordings,
               const EnrollOptions& options, Reporter& reporter);

}  // namespace meant
