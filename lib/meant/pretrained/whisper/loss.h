#pragma once

#include <vector>

#include "meant/pretrained/whisper/config.h"
#include "meant/pretrained/whisper/network.h"

namespace meant::whisper {

/// The cross-entropy of a transcript: the mean of −log P over `tokens` and the end. Adds `weight`
/// times its gradient to each layer that has one. With no tokens, it is −log P that nobody spoke.
double AddLossGradient(Network& network, const WhisperConfig& config, const Matrix& mel,
                       const Window& window, const std::vector<int>& tokens, float weight,
                       Encoder::Tape encoder_tape = {});

}  // namespace meant::whisper
