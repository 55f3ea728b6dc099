#pragma once

#include <string>

#include "meant/profile/profile.h"

namespace meant {

/// A whole document for the speaker and those who help them: how well it does, and their habits. It
/// holds a few of their recordings, if those are still there, and tells of their health.
std::string PlainReport(const Profile& profile);

}  // namespace meant
