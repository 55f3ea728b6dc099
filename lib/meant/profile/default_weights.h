// What is taken of a speaker of whom nothing is known. tools/make_weights.sh fits all of it.
#pragma once

#include <string>

#include "meant/profile/calibration.h"
#include "meant/rescore/features.h"
#include "meant/rescore/language_priors.h"

namespace meant {

struct DefaultWeights {
  static constexpr int kFormatVersion = 1;

  WeightPrior rescoring;
  LanguagePriors language;
  /// Of `best` with the HMMs alone, and with a pretrained model.
  Curves hmm_curves;
  Curves rescored_curves;

  /// Those of models/weights.json, which is read once.
  static const DefaultWeights& Shipped();
  /// Throws InputError.
  static DefaultWeights Load(const std::string& path);
  std::string Json() const;
};

}  // namespace meant
