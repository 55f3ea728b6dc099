// How the paper's methods get heard phones from a recording.
#pragma once

#include "meant/hmm/hmm_recogniser.h"

namespace meant {

struct PhoneDecodeOptions {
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

/// What `base` and `mllr` start from, and what `metamodel` and `wfst` do.
constexpr Tuning kDefaultPlainTuning{1 / 20.0F, 0, 1};
constexpr Tuning kDefaultCorrectingTuning{1 / 13.0F, 0, 1.1F};

/// Remembers its scores, for a second pass.
std::unique_ptr<FrameScorer> CachedGmmScorer(const PackedGmms& gmms, const Matrix& features);

/// Threads may share one.
class PhoneRecogniser {
 public:
  /// `model` must outlive the recogniser.
  PhoneRecogniser(const Model& model, const PhoneDecodeOptions& options);

  /// `words` is searched in place of the phone loop, if the options say so.
  Heard Hear(FrameScorer& scorer, const TwoPassDecoders* words = nullptr) const;

 private:
  PhoneDecodeOptions options_;
  StaticGraph loop_;
  TwoPassDecoders decoders_;
};

}  // namespace meant
