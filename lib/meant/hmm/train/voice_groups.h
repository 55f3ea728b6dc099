// Two groups of voices, on either side of the direction in which the speakers' fMLLR transforms
// differ most. That is the length of the vocal tract, so no labels of gender are needed.
#pragma once

#include <vector>

#include "meant/base/matrix.h"

namespace meant {

/// The direction, as a weight for each value of a transform; and last the mean place along it.
std::vector<float> FindVoiceAxis(const std::vector<Matrix>& transforms);

/// 0 or 1.
int GroupOfVoice(const Matrix& transform, const std::vector<float>& axis);

}  // namespace meant
