#pragma once

#include <map>
#include <string>
#include <vector>

#include "meant/enrol/enroll_rescoring.h"
#include "meant/hmm/personal_trainer.h"
#include "meant/profile/profile.h"

namespace meant {

struct EnrollOptions {
  PaperOptions paper;
  PersonalOptions personal;
  RescoringOptions rescoring;
  /// Whoever makes the profile to start from reads this.
  bool hmms = true;
  /// With no HMMs, the one by which a change of channel is noticed.
  FrontEnd front_end;

  /// The switch of each part that can be left out, by name.
  std::map<std::string, bool*> Parts();
};

/// What the installed Enrolment runs. Recordings that cannot be used are reported; if that is all
/// of them, throws InputError. `start` gives the recognisers, and may be an earlier profile whose
/// takes are to be kept; `language` must then have inherited from it.
Profile Enroll(Profile start, Language language, const std::vector<Recording>& recordings,
               const EnrollOptions& options, Reporter& reporter);

}  // namespace meant
