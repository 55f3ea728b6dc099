#pragma once

#include <string>
#include <vector>

#include "meant/speaker/profile.h"

namespace meant {

/// In a few sentences: what enrolment gained in the folds, and the speaker's strongest confusions.
/// `offered` is how many recordings it was given.
std::vector<std::string> SummariseEnrolment(const Profile& profile, int offered);

}  // namespace meant
