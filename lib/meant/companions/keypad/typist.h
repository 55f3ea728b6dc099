// From a recording of sounds to the text that they type.
#pragma once

#include <optional>
#include <string>
#include <vector>

#include "meant/companions/keypad/keypad_graph.h"
#include "meant/companions/keypad/sound_bigram.h"
#include "meant/confusion/corrector.h"

namespace meant {

enum class TypingMethod {
  /// Each take is the sound that it is most like.
  kPlain,
  /// The likeliest sounds under their bigram.
  kBigram,
  /// The best path of heard ∘ C ∘ D ∘ G, which also gets over a lost or a stray sound.
  kWords,
};

/// For each take of a recording, a SoundScorer's costs.
using HeardSounds = std::vector<std::vector<float>>;

/// Threads may share one.
class Typist {
 public:
  /// `keypad` must outlive the typist.
  Typist(const Keypad& keypad, TypingMethod method);
  Typist(const Typist&) = delete;
  Typist& operator=(const Typist&) = delete;

  /// Throws InputError if the audio cannot be read.
  HeardSounds Hear(const AudioSource& source) const;
  /// One of the layout's sounds for each take, before any correction by words.
  std::vector<int> Sounds(const HeardSounds& heard) const;
  /// In upper case, with single spaces between words and none around them.
  std::string Text(const HeardSounds& heard) const;

 private:
  /// A take's cost for each of the layout's sounds.
  std::vector<std::vector<float>> Costs(const HeardSounds& heard, float confusion_scale) const;
  /// Ways past the keys that seem to have been taken back, and past the deletes that did it.
  std::vector<LatticeArc> Erasures(const HeardSounds& heard) const;
  Lattice LatticeOf(const HeardSounds& heard) const;

  const Keypad& keypad_;
  SoundScorer scorer_;
  ConfusionModel confusions_;
  KeyStatistics statistics_;
  SoundBigram bigram_;
  std::optional<KeypadGraph> words_;
  std::optional<Corrector> corrector_;
};

}  // namespace meant
