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
  /// The cheapest hypothesis, or the end if there is none.
  std::vector<Hypothesis>::const_iterator Best(const std::vector<Hypothesis>& hypotheses) const;
  /// Every α and word penalty that Tune may try instead.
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
  /// What Tune minimised, for comparing one set of trials with another.
  double risk = 0;

  ErrorCounts Total() const;
};

/// Searches a grid around `defaults` for the fewest errors. They are averaged over neighbouring
/// points, and each step from `defaults` must pay for itself, so that little evidence changes
/// nothing.
Tuned Tune(const std::vector<Trial>& trials, const Tuning& defaults);

/// Whether `rival` makes fewer errors than `defaults` by more than chance would, trial for trial.
bool IsClearlyBetter(const std::vector<ErrorCounts>& rival,
                     const std::vector<ErrorCounts>& defaults, double standard_errors = 2);

/// The index of the least risky of several settings. The first is the usual one, and stays unless
/// another is clearly better.
int Choose(const std::vector<Tuned>& settings);

}  // namespace meant
