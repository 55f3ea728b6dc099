#include "meant/companions/keypad/typist.h"

#include <algorithm>
#include <cmath>

#include "meant/base/text.h"
#include "meant/companions/keypad/sound_splitter.h"
#include "meant/confusion/paper/transducer.h"
#include "meant/graph/dictionary.h"

namespace meant {
namespace {

/// κ. With 1, a small language model too readily turns a rare word into a common one.
constexpr float kConfusionScale = 2;

}  // namespace

Typist::Typist(const Keypad& keypad, TypingMethod method)
    : keypad_(keypad),
      scorer_(keypad.classifier),
      confusions_(keypad.Confusions()),
      statistics_(keypad.layout.keys, keypad.words),
      bigram_(method == TypingMethod::kPlain ? SoundBigram::Even(keypad.layout.num_sounds)
                                             : SoundBigram::OfTyping(keypad.layout, statistics_)) {
  if (method != TypingMethod::kWords) return;
  words_.emplace(keypad, statistics_);
  corrector_.emplace(BuildConfusionTransducer(confusions_), words_->graph);
}

HeardSounds Typist::Hear(const AudioSource& source) const {
  HeardSounds heard;
  for (Piece& sound : FindSounds(source)) {
    Matrix cepstra = SoundCepstra(keypad_.classifier.front_end, std::move(sound.audio));
    SubtractMean(keypad_.mean, cepstra);
    heard.push_back(scorer_.Costs(cepstra));
  }
  return heard;
}

std::vector<std::vector<float>> Typist::Costs(const HeardSounds& heard,
                                              float confusion_scale) const {
  std::vector<std::vector<float>> costs(heard.size());
  for (int i = 0; i < Size(heard); ++i) {
    costs[i] = IntendedCosts(confusions_, heard[i], keypad_.acoustic_scale / confusion_scale);
    for (float& cost : costs[i]) cost *= confusion_scale;
  }
  return costs;
}

std::vector<int> Typist::Sounds(const HeardSounds& heard) const {
  return bigram_.BestSounds(Costs(heard, 1));
}

std::vector<LatticeArc> Typist::Erasures(const HeardSounds& heard) const {
  const std::vector<std::vector<float>> costs = Costs(heard, kConfusionScale);
  const std::vector<int> sounds = Sounds(heard);
  struct Standing {
    int begin;
    /// Of all the presses before it.
    double cost;
  };
  std::vector<Standing> standing;
  std::vector<LatticeArc> erasures;
  double cost = 0;
  for (const auto& [key, begin, end] : keypad_.layout.Presses(sounds)) {
    const bool deletes = keypad_.layout.keys[key] == kDeleteKey;
    if (!deletes || standing.empty()) standing.push_back({begin, cost});
    cost -= std::log(statistics_.frequencies[key]);
    for (int i = begin; i < end; ++i) cost += costs[i][sounds[i]];
    if (!deletes) continue;
    const Standing erased = standing.back();
    standing.pop_back();
    erasures.push_back(
        {erased.begin, end, kNoPhone, kNoWord, 0, static_cast<float>(cost - erased.cost)});
  }
  return erasures;
}

Lattice Typist::LatticeOf(const HeardSounds& heard) const {
  // A word starts with its space, which nobody types before the first.
  const auto usually_heard = [&](int sound) {
    return ArgMax(confusions_.matrix.RowSpan(kFirstSpeechPhone + sound));
  };
  Lattice lattice = LinearLattice(MapEach(keypad_.layout.Spell(" "), usually_heard));
  const int first = lattice.num_nodes() - 1;
  for (int take = 0; take < Size(heard); ++take) {
    lattice.frames.push_back(lattice.frames.back() + 1);
    for (int sound = 0; sound < Size(heard[take]); ++sound) {
      lattice.arcs.push_back({first + take, first + take + 1, kFirstSpeechPhone + sound, kNoWord, 0,
                              keypad_.acoustic_scale * heard[take][sound]});
    }
  }
  for (LatticeArc arc : Erasures(heard)) {
    arc.from += first;
    arc.to += first;
    lattice.arcs.push_back(arc);
  }
  std::stable_sort(lattice.arcs.begin(), lattice.arcs.end(),
                   [](const LatticeArc& a, const LatticeArc& b) { return a.from < b.from; });
  return lattice;
}

std::string Typist::Text(const HeardSounds& heard) const {
  std::string text;
  if (words_ && corrector_ && !heard.empty()) {
    CorrectionOptions options;
    options.acoustic_scale = 1;
    options.confusion_scale = kConfusionScale;
    // There is no silence to choose, and a word of single keys would pay for that at each.
    options.word_penalty = -kSilenceChoiceCost;
    options.beam = 24;
    text =
        Join(words_->entries.Spellings(corrector_->Correct(LatticeOf(heard), options).words), "");
  } else {
    text = keypad_.layout.Text(Sounds(heard));
  }
  return Join(SplitWords(text), " ");
}

}  // namespace meant
