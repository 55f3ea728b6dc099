#pragma once

#include <vector>

#include "meant/graph/graph.h"
#include "meant/hmm/acoustic/model.h"
#include "meant/recogniser/take.h"
#include "meant/search/alignment.h"

namespace meant {

/// A take, ready to adapt on.
struct AlignedTake {
  const Take* take;
  /// Less the speaker's mean.
  Matrix features;
  StaticGraph transcript;
  /// By the speaker-independent Gaussians.
  Alignment alignment;
};

struct AlignedTakes {
  std::vector<float> mean;
  std::vector<AlignedTake> takes;
};

/// Those that the HMMs can learn from, in order. Any other is reported, and loses its words: it has
/// no speech, or too little for them, or is another sentence. Throws InputError if none is left.
/// The reports end with `by_whom`.
AlignedTakes AlignTakes(const Model& model, const Lexicon& lexicon, std::vector<Take>& takes,
                        Reporter& reporter, const std::string& by_whom);

}  // namespace meant
