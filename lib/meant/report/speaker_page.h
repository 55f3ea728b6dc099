#pragma once

#include <string>

#include "meant/profile/profile.h"
#include "meant/report/html.h"

namespace meant {

/// The heat map, and beside it the habits and what adaptation found.
Html ConfusionSection(const Profile& profile);

/// A whole document about one speaker, for a researcher. It tells of a person's health.
std::string SpeakerPage(const Profile& profile);

}  // namespace meant
