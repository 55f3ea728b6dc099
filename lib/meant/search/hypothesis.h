#pragma once

#include <string>
#include <vector>

#include "meant/score/error_counts.h"

namespace meant {

using Sentence = std::vector<std::string>;

/// A sentence that may have been meant. Costs are -ln of probabilities, plus any constant.
struct Hypothesis {
  Sentence words;
  double cost = 0;
  /// The parts of the cost, unscaled.
  double acoustic_cost = 0;
  double confusion_cost = 0;
  double grammar_cost = 0;
  /// The part of the acoustic cost that comes from comparing with the speaker's own takes.
  double template_cost = 0;
  /// With capitals, punctuation and digits, if the recogniser knows of them.
  std::string written{};
};

/// Those of the first; with none, all that was said is missing.
ErrorCounts ErrorsOfBest(const Sentence& said, const std::vector<Hypothesis>& hypotheses);

/// The share of their probability that each has. They are sorted.
std::vector<double> PosteriorsOf(const std::vector<Hypothesis>& hypotheses);

/// Removes each that is a likelier one followed mostly by its own words again. A model that reads
/// the audio in any order finds that cheap. The hypotheses are sorted.
void DropEchoes(std::vector<Hypothesis>& hypotheses);

/// In nats: what a sentence is charged for having so many words fewer than were heard. A model
/// passes over speech that it cannot make out more cheaply than it writes it, so the likeliest
/// sentence can be a fragment. The first few words are free, since one is easily heard as three.
double CostOfOmitting(int words);

/// Once, if it is all one stretch said several times.
Sentence WithoutRepeats(Sentence words);

}  // namespace meant
