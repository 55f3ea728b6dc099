// Learns an edit model by EM, summing over all that was perhaps heard and every alignment.
#pragma once

#include <optional>
#include <vector>

#include "meant/confusion/edit/edit_table.h"
#include "meant/language/lexicon.h"
#include "meant/search/lattice.h"

namespace meant {

/// What was said, in any of its pronunciations, beside what was heard.
class EditExample {
 public:
  /// `heard` is as SpellOut gives it, and must outlive the example.
  EditExample(const Lexicon& lexicon, const std::vector<Word>& said, const Lattice& heard,
              const Likeness& phones);

  const Lattice& heard() const { return heard_; }
  /// Time and memory grow as the product of both lengths, so there is a limit on it.
  bool too_long() const;

  /// ln Σ P(heard | said) · exp(-acoustic cost) over the lattice's paths, with runs of deletions
  /// unbounded; or nothing, if that cannot be computed.
  std::optional<double> LogLikelihood(const EditTable& model) const;
  /// The E step. Adds nothing where there is no likelihood.
  void AddExpectedCounts(const EditTable& model, EditTable& counts) const;

 private:
  friend class EditTrellis;

  /// A gap that is open, before a state of the transcript.
  struct Place {
    int state;
    Gap gap;
  };
  /// An intended phone. Those that lead to a state are listed before those that leave it.
  struct Step {
    int from;
    int to;
    Label marked_phone;
    int place_after;
  };

  int AddState();

  const Lattice& heard_;
  /// The first is the start.
  std::vector<Place> places_{{0, kAtStart}};
  /// For each state, the place that an insertion there leads to.
  std::vector<int> after_insertion_;
  std::vector<Step> steps_;
  int final_state_ = 0;
};

struct LearntEdits {
  EditTable model;
  /// Those that the model was estimated from.
  EditTable counts;
};

LearntEdits LearnEdits(const std::vector<const EditExample*>& examples, const Likeness& phones);

}  // namespace meant
