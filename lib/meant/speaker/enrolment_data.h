#pragma once

#include <vector>

#include "meant/acoustic/alignment.h"
#include "meant/acoustic/model.h"
#include "meant/graph/graph.h"
#include "meant/speaker/takes.h"

namespace meant {

/// A take, ready to adapt on.
struct AlignedTake {
  std::vector<Word> words;
  /// Less the speaker's mean.
  Matrix cepstra;
  Matrix features;
  StaticGraph transcript;
  /// By the speaker-independent Gaussians.
  Alignment alignment;
};

/// The takes of one speaker, dealt into folds. Whatever is learnt is learnt once for each fold,
/// from the takes outside it, and once more for fold `num_folds()`, which is empty: that is the
/// profile's.
class EnrolmentData {
 public:
  /// Reports and removes from `takes` those that do not match their transcripts. Throws InputError
  /// if none is left.
  EnrolmentData(const Model& model, const Lexicon& lexicon, std::vector<Take>& takes,
                Reporter& reporter);

  const Model& model() const { return model_; }
  const Lexicon& lexicon() const { return lexicon_; }
  const std::vector<float>& mean() const { return mean_; }
  int size() const { return Size(takes_); }
  const AlignedTake& operator[](int take) const { return takes_[take]; }

  int num_folds() const;
  /// Takes are sorted by their words, so those of one phrase fall in different folds.
  int FoldOf(int take) const { return take % num_folds(); }
  std::vector<int> Inside(int fold) const;
  std::vector<int> Outside(int fold) const;

 private:
  /// Returns how much worse each take fits its transcript than the best string of any phones.
  std::vector<double> Prepare(const std::vector<Take>& takes);

  const Model& model_;
  const Lexicon& lexicon_;
  std::vector<float> mean_;
  std::vector<AlignedTake> takes_;
};

/// The word graph for each fold, and last the profile's. They differ only where the grammar is
/// made from the enrolment text, which must not know the sentences that it is tried on.
using FoldGraphs = std::vector<const StaticGraph*>;

}  // namespace meant
