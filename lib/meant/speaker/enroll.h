#pragma once

#include <optional>
#include <string>
#include <vector>

#include "meant/speaker/language.h"
#include "meant/speaker/personal_enrolment.h"
#include "meant/speaker/profile.h"

namespace meant {

struct EnrollOptions {
  PaperOptions paper;
  PersonalOptions personal;
};

/// Learns one speaker. Recordings that cannot be used are reported and left out; if that is all of
/// them, throws InputError. `start` gives the model, and may be an earlier profile whose takes are
/// to be kept; `language` must then have inherited from it.
Profile Enroll(Profile start, Language language, const std::vector<Recording>& recordings,
               const EnrollOptions& options, Reporter& reporter);

}  // namespace meant
