// Reads what the released versions of a profile keep otherwise than the present one.
#pragma once

#include "meant/base/archive.h"
#include "meant/profile/profile.h"

namespace meant {

/// For versions 1 and 2, which always have the HMMs. `profile` has all that every version keeps
/// alike, and gets the rest: its takes, its pretrained model, and how each method did.
void MigrateProfile(const ArchiveReader& archive, Profile& profile);

}  // namespace meant
