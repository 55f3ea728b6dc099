#pragma once

#include <cstdint>
#include <map>
#include <string>

#include "meant/base/binary.h"
#include "meant/base/matrix.h"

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
  /// By the names of Pretrained::linears.
  std::map<std::string, LowRankUpdate> layers;

  /// Moves half way to `other`, factor by factor. That makes sense only if both grew from the same
  /// start, and so also have the same shapes.
  void Blend(const Lora& other);

  void Write(BinaryWriter& out) const;
  /// All its values are finite, and the two halves of each update agree in rank.
  static Lora Read(BinaryReader& in);
};

struct LoraOptions {
  /// AdamW's rate at its peak.
  float rate = 0;
  /// How often each recording is learnt, and how many make one step.
  int passes = 3;
  int batch = 2;
  int rank = 8;
  /// The layers whose names start so get an update.
  std::string layers = "encoder.layers.";
  /// It also decides where a new adapter starts.
  std::uint64_t seed = 1;
};

}  // namespace meant
