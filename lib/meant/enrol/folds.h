// Cross-validation, for every kind of enrolment.
#pragma once

#include <functional>
#include <memory>
#include <vector>

#include "meant/graph/graph.h"
#include "meant/language/language.h"
#include "meant/search/tuning.h"

namespace meant {

/// What a speaker said, dealt into folds. Whatever is learnt is learnt once for each fold, from the
/// takes outside it, and once more for fold `count()`, which is empty: that is the profile's.
class Folds {
 public:
  /// `language` has only the words in use, and must outlive the folds. `any_words` is for a
  /// recogniser that is not held to the enrolment text where there is no grammar.
  Folds(std::vector<Sentence> said, const Language& language, bool any_words, int most = 4);

  /// Moves a take to the fold of the one before it.
  void KeepWithLast(int take);

  int count() const { return count_; }
  /// Whether nearly all that may be said was enrolled, as with digits. Then a phrase's repeats fall
  /// in different folds. Otherwise they stay together, so that the folds judge new sentences.
  bool words_come_again() const { return words_come_again_; }
  int FoldOf(int take) const { return fold_of_take_[take]; }
  std::vector<int> Outside(int fold) const;

  /// A grammar that is made from the enrolment text does not know the sentences of the fold; nor,
  /// unless words come again, the words that only they hold.
  NgramModel Grammar(int fold) const;
  /// D∘G for each fold, and for the profile. They are one, if the grammar was given.
  std::vector<std::shared_ptr<const StaticGraph>> WordGraphs(Reporter& reporter) const;

  /// One for each take, with no answers yet.
  std::vector<Trial> BlankTrials() const;
  /// Calls `body` on each take inside the fold, on any thread.
  void ForEachInside(int fold, const std::function<void(int take)>& body) const;

 private:
  const Language& language_;
  std::vector<Sentence> said_;
  bool words_come_again_;
  int count_;
  std::vector<int> fold_of_take_;
};

}  // namespace meant
