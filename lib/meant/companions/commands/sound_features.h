// A second view of a take: how likely an acoustic model's network finds each of its states (a
// posteriorgram). It has learnt to ignore much that differs between takes, and serves for the
// sounds of other languages too.
#pragma once

#include <vector>

#include "meant/hmm/acoustic/model.h"

namespace meant {

struct SoundFeatures {
  FrontEnd front_end;
  Tdnn network;
  /// The speaker's.
  std::vector<float> mean_cepstrum{};
  /// Only in templates of version 2, which lack the network's output layer. Their features are the
  /// last hidden layer, less this.
  std::vector<float> hidden_mean{};

  /// `model` must have a network.
  static SoundFeatures From(const Model& model);
  /// Sets the mean from the takes' cepstra.
  void Centre(const std::vector<Matrix>& takes);
  /// A row for every second frame of the front end's cepstra. `packed` is of `network`.
  Matrix Of(const Matrix& cepstra, const PackedTdnn& packed) const;
  /// Their share of a distance, beside the cepstra's: an equal one, but in version 2 the one that
  /// its thresholds were learnt with.
  float share() const { return hidden_mean.empty() ? 0.5F : 0.6F; }

  void Write(BinaryWriter& out) const;
  /// `version` is that of the templates.
  static SoundFeatures Read(BinaryReader in, int version);
};

}  // namespace meant
