// How the paper's methods get heard phones from a recording.
#pragma once

#include "meant/acoustic/model.h"
#include "meant/search/two_pass.h"

namespace meant {

struct HearingOptions {
  /// From the word recogniser's output, as in the paper, rather than from a phone loop.
  bool from_words = false;
  /// With the MLLR means rather than the speaker-independent ones.
  bool adapted = true;
  /// A lattice rather than the one best string.
  bool lattice = true;
};

struct Heard {
  /// What goes into C.
  Lattice lattice;
  /// The best path's phones, without silence.
  std::vector<Phone> phones;
};

/// A search of a graph of words, at the beams that all methods share.
SearchOptions WordSearch(const Weights& weights, bool with_lattice);

/// Runs a phone loop. Threads may share one.
class PhoneRecogniser {
 public:
  /// `model` must outlive the recogniser.
  explicit PhoneRecogniser(const Model& model);

  Heard Hear(FrameScorer& scorer, bool with_lattice) const;

 private:
  StaticGraph loop_;
  TwoPassDecoders decoders_;
};

/// The heard phones in the result of any search.
Heard HeardIn(const Lattice& lattice, const Weights& weights, bool with_lattice);

}  // namespace meant
