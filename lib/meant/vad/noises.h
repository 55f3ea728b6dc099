// Sounds that are not speech, synthesised, for a detector to learn from.
#pragma once

#include <vector>

#include "meant/base/random.h"

namespace meant {

/// Each is at the rate of VadFeatures, and at any level.

/// Coughs, breaths, beeps, knocks, rustling, or a moment of something lasting.
std::vector<float> BriefNoise(Random& random);
/// Music, a machine, or clatter.
std::vector<float> LastingNoise(int samples, Random& random);
/// Hiss or rumble.
std::vector<float> SteadyNoise(int samples, Random& random);

/// Adds `sound` from sample `start` on, as far as there is room, so that its loudest 40 ms have the
/// amplitude `level`.
void MixIn(const std::vector<float>& sound, int start, float level, std::vector<float>& mix);

}  // namespace meant
