// The sizes of a Whisper network, and the tensors that follow from them.
#pragma once

#include <map>
#include <string>

#include "meant/nnet/safetensors.h"

namespace meant {

struct WhisperSizes {
  struct Stack {
    int layers = 0;
    int heads = 0;
    /// The width between fc1 and fc2.
    int hidden = 0;
    /// The most frames, or tokens: 1,500 and 448 in OpenAI's models.
    int positions = 0;
  };

  int mel_bands = 0;
  /// A multiple of either stack's heads.
  int width = 0;
  int vocabulary = 0;
  Stack encoder;
  Stack decoder;
};

constexpr const char* kTokenEmbeddings = "decoder.embed_tokens.weight";
constexpr const char* kOutputWeights = "proj_out.weight";

/// The [outputs, inputs] of each linear layer in the two stacks, by a name such as
/// "encoder.layers.0.self_attn.q_proj".
std::map<std::string, Shape> LinearLayers(const WhisperSizes& sizes);

/// Every tensor, by its name in transformers less the prefix "model.".
std::map<std::string, Shape> TensorShapes(const WhisperSizes& sizes);

}  // namespace meant
