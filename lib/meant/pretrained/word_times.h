#pragma once

#include <vector>

#include "meant/audio/activity.h"
#include "meant/vad/speech.h"

namespace meant {

/// The words between rising `borders`, in seconds. A model moves on before a word has died away,
/// and gives every frame to some word, so a border near a pause moves there and takes all of it.
std::vector<WordTime> BetweenPauses(const std::vector<double>& borders, const Activity& activity);

}  // namespace meant
