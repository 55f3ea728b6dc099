// When each token was said, from where a few heads of the decoder look as they write it.
#pragma once

#include <vector>

#include "meant/base/matrix.h"
#include "meant/pretrained/whisper/config.h"
#include "meant/pretrained/whisper/network.h"

namespace meant::whisper {

/// How well each of `tokens`, and then the end, fits each of the first `frames` frames.
Matrix FitTokensToFrames(const Decoder& decoder, const WhisperConfig& config,
                         const CrossCache& cross, int frames, const std::vector<int>& tokens);

/// The first column of each row on the path of the greatest sum that goes from corner to corner, by
/// steps right, down or both. There must be a column.
std::vector<int> WarpRows(Matrix fit);

}  // namespace meant::whisper
