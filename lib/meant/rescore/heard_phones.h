#pragma once

#include <vector>

#include "meant/confusion/edit/edit_table.h"
#include "meant/confusion/edit/edit_training.h"
#include "meant/rescore/vocabulary.h"
#include "meant/search/lattice.h"

namespace meant {

/// A recogniser's sentences, the best first, as a lattice of phones.
Lattice AsPhones(const std::vector<Hypothesis>& heard, const Vocabulary& vocabulary);

/// The phones of a recogniser's best sentence, to which C compares any other. Its other sentences
/// are left out, since their costs are counted already.
class HeardPhones {
 public:
  /// The last two must outlive it.
  HeardPhones(const Sentence& heard, const Vocabulary& vocabulary, const Likeness& phones);

  /// Without silence.
  const std::vector<Phone>& phones() const { return heard_; }
  /// It refers to this. There must be phones.
  EditExample Beside(const Sentence& said) const;
  /// -ln P(heard | said), for each phone that was heard; or 0, if none was. So it weighs how much
  /// of the sound a sentence leaves unexplained, whatever their length.
  float Cost(const Sentence& said, const EditTable& edits) const;

 private:
  const Vocabulary* vocabulary_;
  const Likeness* likeness_;
  Lattice lattice_;
  std::vector<Phone> heard_;
};

}  // namespace meant
