#pragma once

#include <vector>

#include "meant/graph/graph.h"
#include "meant/language/lexicon.h"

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
  /// What this path would cost under other weights.
  double CostWith(const CorrectionOptions& options) const {
    if (!found()) return cost;
    return options.acoustic_scale * acoustic_cost + options.confusion_scale * confusion_cost +
           grammar_cost + double{options.word_penalty} * Size(words);
  }
};

}  // namespace meant
