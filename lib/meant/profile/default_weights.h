// What is taken of a speaker of whom nothing is known. tools/make_weights.sh fits all of it.
#pragma once

#include <map>
#include <string>
#include <vector>

#include "meant/profile/calibration.h"
#include "meant/rescore/language_priors.h"
#include "meant/score/weight_fitting.h"

namespace meant {

struct DefaultWeights {
  static constexpr int kFormatVersion = 1;
  using ModelTypes = std::vector<std::string>;

  /// Of a Rescorer.
  struct System {
    WeightPrior weights;
    Curves curves;
  };

  LanguagePriors language;
  /// Of `best` with the HMMs alone.
  Curves hmm_curves;
  /// For each set of families, in the order of their table.
  std::map<ModelTypes, System> systems;

  /// For models of these families, in that order. Those of one family share its weight.
  System For(const ModelTypes& models) const;

  /// Those of models/weights.json, which is read once.
  static const DefaultWeights& Shipped();
  /// Throws InputError.
  static DefaultWeights Load(const std::string& path);
  std::string Json() const;
};

}  // namespace meant
