// The weights that each method gets for one speaker, and how the folds choose them.
#pragma once

#include <vector>

#include "meant/confusion/correction.h"
#include "meant/score/error_counts.h"
#include "meant/search/path.h"
#include "meant/speaker/method.h"

namespace meant {

struct Tuning {
  /// α.
  float acoustic_scale = 0;
  float word_penalty = 0;
  /// κ.
  float confusion_scale = 1;

  Weights weights() const { return {acoustic_scale, word_penalty}; }
  CorrectionOptions ForCorrector() const { return {acoustic_scale, confusion_scale, word_penalty}; }
};

/// What a speaker gets for one of the paper's methods, unless the folds show better.
Tuning UsualTuning(Method method);

/// What a method might answer for a recording that its adaptation has not seen.
struct Trial {
  std::vector<Word> said;
  std::vector<Correction> answers;
};

/// The best `count` word strings of a lattice, as answers.
std::vector<Correction> Answers(const Lattice& lattice, const Weights& weights, int count);
/// Every answer that is the lattice's best under some weights that Tune may try.
std::vector<Correction> AnswersForTuning(const Lattice& lattice, const Tuning& usual);

struct Tuned {
  Tuning tuning;
  /// Of each trial, under that tuning.
  std::vector<ErrorCounts> errors;
  /// What Tune minimised, for comparing one set of trials with another.
  double risk = 0;

  ErrorCounts Total() const;
};

/// Searches a grid around `usual` for the fewest errors. They are averaged over neighbouring
/// points, and each step from `usual` must pay for itself, so that little evidence changes nothing.
Tuned Tune(const std::vector<Trial>& trials, const Tuning& usual);

/// Whether `rival` makes fewer errors than `usual` by more than chance would, trial for trial.
bool IsClearlyBetter(const Tuned& rival, const Tuned& usual, double standard_errors = 2);

/// The index of the least risky of several settings. The first is the usual one, and stays unless
/// another is clearly better.
int Choose(const std::vector<Tuned>& settings);

}  // namespace meant
