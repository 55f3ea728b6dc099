#pragma once

#include "meant/base/matrix.h"

namespace meant {

/// Appends to each frame its first `order` derivatives, each a regression over `window` frames on
/// either side. As in Kaldi, the first and last frames of the input stand for those beyond it.
Matrix AddDeltas(const Matrix& features, int order = 2, int window = 2);

}  // namespace meant
