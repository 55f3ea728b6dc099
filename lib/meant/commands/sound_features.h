// A second view of a take: the last hidden layer of an acoustic model's network. It has learnt to
// ignore much that differs between takes, and serves for the sounds of other languages too.
#pragma once

#include <vector>

#include "meant/acoustic/model.h"

namespace meant {

struct SoundFeatures {
  FrontEnd front_end;
  /// Its output layer is not used, and is cut down to one output.
  Network network;
  /// The speaker's mean cepstrum, and their mean of the features.
  std::vector<float> mean_cepstrum{};
  std::vector<float> mean{};

  /// `model` must have a network.
  static SoundFeatures From(const Model& model);
  /// Sets the means from the takes' cepstra.
  void Centre(const std::vector<Matrix>& takes);
  /// A row for every second frame of the front end's cepstra. `packed` is of `network`.
  Matrix Of(const Matrix& cepstra, const PackedNetwork& packed) const;

  void Write(BinaryWriter& out) const;
  static SoundFeatures Read(BinaryReader in);
};

}  // namespace meant
