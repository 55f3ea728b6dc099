#pragma once

#include <vector>

#include "meant/base/matrix.h"

namespace meant {

/// Puts each speaker in group 0 or 1, by the direction in which their fMLLR transforms differ most.
/// That is the length of the vocal tract, so no labels of gender are needed.
std::vector<int> GroupVoices(const std::vector<Matrix>& transforms);

}  // namespace meant
