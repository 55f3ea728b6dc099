// The weights that each method gets for one speaker, and how the folds choose them.
#pragma once

#include <vector>

#include "meant/base/binary.h"
#include "meant/score/error_counts.h"
#include "meant/search/hypothesis.h"

namespace meant {

struct Tuning {
  /// α.
  float acoustic_scale = 0;
  float word_penalty = 0;
  /// κ.
  float confusion_scale = 1;

  double CostOf(const Hypothesis& hypothesis) const;
  /// The words of the cheapest; none if there is none.
  Sentence Best(const std::vector<Hypothesis>& hypotheses) const;
  /// A grid of the α and word penalties that Tune may come to.
  std::vector<Tuning> Neighbours() const;
  /// Throws unless the weights, which came from `in`, are in range.
  void Check(const BinaryReader& in) const;
};

/// What a method might answer for a recording that its adaptation has not seen.
struct Trial {
  Sentence said;
  std::vector<Hypothesis> answers;
};

struct Tuned {
  Tuning tuning;
  /// Of each trial, under that tuning.
  std::vector<ErrorCounts> errors;
};

/// Moves from `defaults` as far as the trials allow; see FitWeights.
Tuned Tune(const std::vector<Trial>& trials, const Tuning& defaults);

}  // namespace meant
