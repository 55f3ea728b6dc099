#pragma once

#include <vector>

#include "meant/base/binary.h"
#include "meant/recogniser/recogniser.h"
#include "meant/rescore/features.h"
#include "meant/rescore/language_model.h"

namespace meant {

struct NBestEntry {
  /// Sets all that depends on G.
  void Judge(const LanguageModel& language);

  Sentence words;
  /// As the pretrained model wrote or scored it.
  std::string written{};
  Features features{};
  /// The pretrained model's, of each word.
  std::vector<float> word_costs{};
  /// If not, a closed grammar forbids it. It is never chosen, but it casts doubt on what is.
  bool is_allowed = true;
};

/// What one stretch of speech may have meant.
struct NBestList {
  /// The allowed hypotheses with their costs, the best first, and the doubts about that one.
  struct Verdict {
    std::vector<Hypothesis> hypotheses;
    ConfidenceFeatures confidence_features;
  };

  Verdict Weigh(const Features& weights) const;
  /// The allowed hypotheses.
  MarkedList Mark(const Sentence& said) const;

  /// Without what NBestEntry::Judge sets, or how the words are written.
  void Write(BinaryWriter& out) const;
  static NBestList Read(BinaryReader& in);

  /// The first is the pretrained model's own best.
  std::vector<NBestEntry> entries;
};

}  // namespace meant
