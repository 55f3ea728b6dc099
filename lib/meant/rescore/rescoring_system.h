#pragma once

#include <vector>

#include "meant/rescore/rescorer.h"

namespace meant {

/// What a profile keeps for a Rescorer.
struct RescoringSystem {
  /// C: how the tuned Whisper mishears this speaker.
  EditTable edits;
  /// From the usual weights.
  Clues offsets{};
  bool uses_hmms = false;
  /// If not, the adapter did this speaker harm, and Whisper listens as it comes.
  bool uses_adapter = true;
  /// As in Evidence::PaceOf.
  float pace = 0.07F;

  /// For a speaker of whom nothing is known.
  static RescoringSystem Generic(const PhoneSet& phones);

  Clues Weights(bool closed_grammar) const { return UsualWeights(closed_grammar) + offsets; }

  void Write(BinaryWriter& out) const;
  static RescoringSystem Read(BinaryReader in, const PhoneSet& phones);
};

/// A recording as it was heard by recognisers that had not learnt from it.
struct HeldOut {
  Sentence said;
  /// Its lexicon has the words that were said too.
  Evidence evidence;
  /// C is judged on each half with what it learnt from the other.
  int half = 0;
};

/// For finding out what each part gives.
struct RescoringOptions {
  bool own_confusions = true;
  bool own_weights = true;
  bool hmms = true;
};

struct LearntRescoring {
  RescoringSystem system;
  /// On each recording, with the C and the weights that the other half chose.
  std::vector<Evidence::Verdict> verdicts;
};

LearntRescoring LearnRescoring(std::vector<HeldOut> recordings, const Repertoire& repertoire,
                               const RescoringOptions& options);

}  // namespace meant
