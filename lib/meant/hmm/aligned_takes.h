#pragma once

#include <set>
#include <vector>

#include "meant/graph/graph.h"
#include "meant/hmm/acoustic/model.h"
#include "meant/hmm/hmm_take.h"
#include "meant/recogniser/take.h"
#include "meant/search/alignment.h"

namespace meant {

/// A take, ready to adapt on.
struct AlignedTake {
  const HmmTake* take;
  /// Less the speaker's mean.
  Matrix features;
  StaticGraph transcript;
  /// By the speaker-independent Gaussians.
  Alignment alignment;
};

struct AlignedTakes {
  std::vector<float> mean;
  std::vector<AlignedTake> takes;
  /// The indices of those that do not sound like their transcripts.
  std::set<int> mismatched{};
};

/// Those that the HMMs can learn from, in order. Any other is reported, and loses its words: it has
/// no speech, or too little for them, or is another sentence. Throws InputError if none is left.
/// `own` has an entry for each take. The reports end with `by_whom`.
AlignedTakes AlignTakes(const Model& model, const Lexicon& lexicon, const std::vector<Take>& takes,
                        std::vector<HmmTake>& own, Reporter& reporter, const std::string& by_whom);

}  // namespace meant
