#pragma once

#include <set>
#include <string>
#include <vector>

#include "meant/confusion/edit/edit_table.h"
#include "meant/rescore/n_best_list.h"
#include "meant/rescore/sound_memory.h"

namespace meant {

/// A recording as it was heard by recognisers that had not learnt from it.
struct HeldOut {
  Sentence said;
  NBestList list;
  /// Each half is heard with what the other taught.
  int half = 0;
  /// The checksum of its take.
  std::uint32_t take = 0;
};

/// The words that were said outside one half.
std::set<std::string> WordsOutside(int half, const std::vector<HeldOut>& recordings);

/// What a profile keeps for a Rescorer.
struct RescoringSystem {
  static constexpr int kNoHalf = -1;

  /// C: how the tuned models mishear this speaker.
  EditTable edits;
  /// From the default weights; empty for none.
  FeatureVector offsets{};
  bool uses_hmms = false;
  /// With these, other weights or another G can be judged without listening again. Each list's C is
  /// that of the other half. The oldest come first.
  std::vector<HeldOut> held_out{};
  SoundMemory memory{};

  /// For a speaker of whom nothing is known.
  static RescoringSystem Generic(const PhoneSet& phones);

  FeatureVector WeightsFrom(FeatureVector defaults) const;

  /// Drops all that it has of one take. `edits` stay as they are until they are learnt again.
  void Forget(std::uint32_t take);
  /// C, from those of `held_out` outside one half.
  EditTable EditsOutside(int half, const Vocabulary& vocabulary) const;
  /// Learns `edits` from `held_out`, and weighs that anew.
  void LearnConfusions(const Vocabulary& vocabulary);
  /// Judges each of `held_out` by a G that takes only the other half's words for enrolled.
  void Judge(LanguageModel& language, const LanguagePriors& priors);
  /// Those of `held_out` outside one half.
  std::vector<MarkedList> MarkedOutside(int half) const;

  void Write(BinaryWriter& out) const;
  static RescoringSystem Read(BinaryReader& in, int models, const PhoneSet& phones);
};

}  // namespace meant
