#pragma once

#include "meant/speaker/profile.h"
#include "meant/whisper/tuning.h"

namespace meant {

/// Teaches `whisper`, the profile's pretrained model, from the profile's takes, and judges the
/// methods `pretrained` and `tuned` on some that it has not yet learnt.
///
/// The adapter is made anew if it can be. If it was imported, or some of its recordings are gone,
/// learning goes on from it, with the takes that are new; `earlier` has the checksums of the
/// others.
void LearnWhisper(const Whisper& whisper, const std::vector<std::uint32_t>& earlier,
                  const AdapterOptions& options, Profile& profile, Reporter& reporter);

}  // namespace meant
