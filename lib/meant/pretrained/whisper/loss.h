#pragma once

#include <vector>

#include "meant/pretrained/whisper/config.h"
#include "meant/pretrained/whisper/network.h"

namespace meant::whisper {

/// The cross-entropy of transcripts, and its gradient. It keeps its memory from one to the next.
class Loss {
 public:
  /// Returns the mean of −log P over `tokens` and the end, and adds `weight` times its gradient to
  /// each layer that has one. With no tokens, it is −log P that nobody spoke.
  double AddGradient(Network& network, const WhisperConfig& config, const Matrix& mel,
                     const Window& window, const std::vector<int>& tokens, float weight);

 private:
  Encoder::Tape encoder_tape_;
  Decoder::Tape decoder_tape_;
};

}  // namespace meant::whisper
