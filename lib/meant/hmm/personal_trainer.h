#pragma once

#include <optional>

#include "meant/confusion/edit/rendition.h"
#include "meant/confusion/paper/counts.h"
#include "meant/hmm/adapt/row_stats.h"
#include "meant/hmm/aligned_takes.h"
#include "meant/hmm/personal_system.h"

namespace meant {

/// Each part of `best` can be switched off, to see what it gives.
struct PersonalOptions {
  bool fmllr = true;
  bool map = true;
  bool durations = true;
  bool network = true;
  bool network_adaptation = true;
  /// Off, there is no C: adaptation is aligned to the dictionary's phones, and so is the search.
  bool confusions = true;
  bool confusion_context = true;
  bool class_sharing = true;
  bool templates = true;
};

/// Makes personal systems from any share of a speaker's takes. Threads may share one.
class PersonalTrainer {
 public:
  /// Searches each take once, for all the shares. Only a single transform of all the takes is
  /// behind those searches, and it cannot learn what one phone sounds like.
  PersonalTrainer(const Model& model, const Lexicon& lexicon, const AlignedTakes& data,
                  const PersonalOptions& options);

  /// `words_come_again` is as in Folds. If there is a C and `said` is not null, it gets for each
  /// take what was said for what, as heard before any one phone was adapted.
  PersonalSystem Adapt(const std::vector<int>& takes, bool words_come_again,
                       std::vector<PhonePair>* said) const;

 private:
  /// Some takes, and where their states are thought to lie.
  struct AlignedSubset {
    std::vector<int> takes;
    std::vector<Alignment> alignments;
  };

  EditModel LearnConfusions(const std::vector<int>& takes) const;
  Alignment AlignThrough(const EditModel& confusions, int take) const;
  Matrix Transform(const AlignedSubset& subset) const;
  Matrix MapMeans(const AlignedSubset& subset, const Matrix& transform) const;
  void AdaptNetwork(const AlignedSubset& subset, const Matrix& transform, Tdnn& network) const;

  const Model& model_;
  const std::vector<AlignedTake>& data_;
  const std::vector<float>& mean_;
  PersonalOptions options_;
  PackedGmms gmms_;
  RowStats fmllr_prior_;
  EditModel untrained_;
  PersonalSystem unadapted_;

  Matrix survey_transform_;
  std::vector<Alignment> dictionary_alignments_;
  std::vector<Renditions> renditions_;
};

}  // namespace meant
