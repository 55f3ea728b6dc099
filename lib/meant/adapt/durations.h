#pragma once

#include <vector>

#include "meant/acoustic/alignment.h"

namespace meant {

/// Self-loop probabilities stretched to a speaker's own pace: that of each phone as far as there is
/// evidence, else that of their speech as a whole. Silence has a pace of its own.
std::vector<float> AdaptStays(const HmmSet& hmms, const std::vector<Alignment>& alignments);

}  // namespace meant
