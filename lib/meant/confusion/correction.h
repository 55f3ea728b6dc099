#pragma once

#include <vector>

#include "meant/graph/graph.h"
#include "meant/language/lexicon.h"
#include "meant/search/tuning.h"

namespace meant {

/// A path costs α·acoustic + κ·confusion + grammar + word_penalty·words.
struct CorrectionOptions {
  /// α.
  float acoustic_scale = 0.1F;
  /// κ.
  float confusion_scale = 1;
  float word_penalty = 0;
  /// In the units of a path's cost. May be infinite.
  float beam = 12;
  /// The most hypotheses that leave one lattice node.
  int max_active = 1000;
};

struct Correction {
  std::vector<Word> words;
  /// Infinite if nothing that the grammar allows could have been heard so.
  double cost = kInfiniteCost;
  /// The parts of the cost, unscaled.
  double acoustic_cost = 0;
  double confusion_cost = 0;
  double grammar_cost = 0;

  bool found() const { return cost < kInfiniteCost; }
};

inline CorrectionOptions ForCorrector(const Tuning& tuning) {
  return {tuning.acoustic_scale, tuning.confusion_scale, tuning.word_penalty};
}

/// Those that were found, with their words as text.
inline std::vector<Hypothesis> Spelt(const std::vector<Correction>& found, const Lexicon& lexicon) {
  std::vector<Hypothesis> hypotheses;
  for (const auto& [words, cost, acoustic, confusion, grammar] : found) {
    if (cost == kInfiniteCost) continue;
    hypotheses.push_back({lexicon.Spellings(words), cost, acoustic, confusion, grammar});
  }
  return hypotheses;
}

}  // namespace meant
