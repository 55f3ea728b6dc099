// What can be wrong with a recording that holds speech.
#pragma once

#include <vector>

#include "meant/audio/audio.h"

namespace meant {

/// Whether it was clipped, at any level.
bool IsOverloaded(const std::vector<float>& samples);

/// Whether it starts or ends in the middle of a loud sound.
bool IsCutOff(const Audio& audio);

}  // namespace meant
