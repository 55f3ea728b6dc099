#pragma once

#include <map>
#include <string>

#include "meant/base/binary.h"
#include "meant/base/matrix.h"
#include "meant/pretrained/whisper/sizes.h"

namespace meant {

/// Adds scale · b · a to the weights of a linear layer.
struct LowRankUpdate {
  Matrix a;  ///< [rank, inputs]
  Matrix b;  ///< [outputs, rank]
  float scale = 1;

  int rank() const { return a.rows(); }
};

/// What has been learnt of one speaker. With no layers, it leaves a model as it is.
struct Lora {
  /// By the names of LinearLayers, such as "encoder.layers.0.self_attn.q_proj".
  std::map<std::string, LowRankUpdate> layers;

  /// Throws an InputError, naming `file`, unless the model has each layer, with that shape.
  void CheckFits(const WhisperSizes& sizes, const std::string& file) const;

  /// Moves half way to `other`, factor by factor. That makes sense only if both grew from the same
  /// start, and so also have the same shapes.
  void Blend(const Lora& other);

  void Write(BinaryWriter& out) const;
  /// All its values are finite, and the two halves of each update agree in rank.
  static Lora Read(BinaryReader& in);
};

}  // namespace meant
