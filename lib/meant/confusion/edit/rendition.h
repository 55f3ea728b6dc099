// The ways in which a known sentence may have been said, weighed against its recording.
#pragma once

#include <vector>

#include "meant/confusion/edit/edit_model.h"
#include "meant/graph/hmm_set.h"
#include "meant/language/lexicon.h"
#include "meant/search/frame_scorer.h"
#include "meant/search/path.h"

namespace meant {

/// One search, through every substitution, deletion and insertion, leaves a lattice that any
/// EditModel can then reweigh. That makes EM, and its repeats in the folds, nearly free.
class Renditions {
 public:
  /// `prior` guides the search. `acoustic_scale` is α, there and afterwards.
  Renditions(const Lexicon& lexicon, const std::vector<Word>& words, const EditModel& prior,
             const HmmSet& hmms, FrameScorer& scorer, float acoustic_scale);

  /// If the search found no complete path; nothing else may then be called.
  bool empty() const { return lattice_.num_nodes() == 0; }
  /// The E step.
  void AddExpectedCounts(const EditModel& model, SiteCounts& counts) const;
  /// The phones that were likeliest heard, with silence and times.
  std::vector<TimedPhone> BestHeard(const EditModel& model) const;

 private:
  /// An arc's word label names a site, whether it is heard as or followed by a phone, and the
  /// phone.
  Word LabelOf(int site, bool insertion, Phone heard) const {
    return (2 * site + (insertion ? 1 : 0)) * num_phones_ + heard + 1;
  }
  /// By label.
  std::vector<float> Costs(const EditModel& model) const;
  Lattice Reweighed(const EditModel& model) const;

  int num_phones_;
  Weights weights_;
  std::vector<Site> sites_;
  /// With the prior's costs taken out again.
  Lattice lattice_;
};

}  // namespace meant
