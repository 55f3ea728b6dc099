#pragma once

#include <vector>

#include "meant/confusion/corrector.h"
#include "meant/confusion/edit/edit_table.h"

namespace meant {

/// Whether a lattice from SpellOut has a phone on its best path.
bool HoldsSpeech(const Lattice& heard);

/// Finds the sentences that may have been meant. Threads may share one.
class EditSearch {
 public:
  static constexpr Tuning kDefaultTuning{1, 0, 1};
  /// About a quarter of an hour of speech. The search remembers every hypothesis at every phone.
  static constexpr int kMostPhones = 10'000;

  /// All four must outlive the search.
  EditSearch(const Lexicon& lexicon, const StaticGraph& word_graph, const EditTable& edits,
             const Likeness& phones);

  /// The best few under the usual weights, to be weighed anew by a Tuning. Where a
  /// recogniser errs much no one alignment stands out, so a confusion cost is that of the sum over
  /// all of them. There are none if `heard` holds no speech, or too many phones.
  std::vector<Hypothesis> Answers(const Lattice& heard) const;

 private:
  const Lexicon& lexicon_;
  const EditTable& edits_;
  const Likeness& phones_;
  Corrector corrector_;
};

}  // namespace meant
