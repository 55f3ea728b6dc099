#include "meant/rescore/evidence.h"

#include <algorithm>
#include <cmath>

#include "meant/base/parallel.h"
#include "meant/confusion/edit_search.h"
#include "meant/confusion/edit_training.h"
#include "meant/score/edit_alignment.h"

namespace meant {

void Evidence::Admit(Sentence& words, const Repertoire& repertoire) {
  for (std::string& word : words) {
    word = repertoire.Spelling(word);
    if (const std::optional<Word> known = lexicon.Find(word)) {
      word = lexicon.Spelling(*known);
    } else {
      for (const Pronunciation& way : repertoire.Sounds(word)) lexicon.Add(word, way);
    }
  }
}

void Evidence::WeighConfusions(const EditTable& edits, const Likeness& phones) {
  // Only a sentence that is nothing like what was heard has no likelihood that a double can hold.
  constexpr double kLeastLogLikelihood = -700;
  if (!HoldsSpeech(heard)) return;
  ParallelFor(Size(contenders), [&](int index) {
    Contender& each = contenders[index];
    const EditExample example(lexicon, lexicon.Words(each.sentence.words), heard, phones);
    each.clues[kConfusionClue] =
        static_cast<float>(-example.LogLikelihood(edits).value_or(kLeastLogLikelihood));
  });
}

float Evidence::PaceOf(const Sentence& words) const {
  // A sentence's last sounds are drawn out.
  int phones = 2;
  for (const Word word : lexicon.Words(words)) phones += lexicon.FewestPhones(word);
  return seconds / static_cast<float>(phones);
}

/// A listed phrase competes with all other sentences together, and the less sure Whisper is of its
/// best, the more of those there are. Nor does a list outweigh the HMMs, which know no English.
void Evidence::WeighLists() {
  constexpr float kHmmShare = 0.55F;
  for (Contender& each : contenders) {
    if (!each.listed) continue;
    each.clues[kListedClue] = std::min(
        0.0F, *each.listed + static_cast<float>(first.cost) + kHmmShare * each.clues[kHmmClue]);
  }
}

void Evidence::WeighLengths(float usual_pace) {
  for (Contender& each : contenders) {
    const float excess = std::log(std::max(PaceOf(each.sentence.words) / usual_pace, 1.0F));
    each.clues[kShortnessClue] = excess * excess;
  }
}

Evidence Evidence::WithoutHmms() const {
  Evidence without{lexicon, heard, {}, first, seconds};
  for (const Contender& each : contenders) {
    if (each.is_from_hmms_alone) continue;
    without.contenders.push_back(each);
    without.contenders.back().clues[kHmmClue] = 0;
  }
  without.WeighLists();
  return without;
}

Evidence::Verdict Evidence::Weigh(const Clues& weights) const {
  if (contenders.empty()) return {};
  Verdict verdict;
  for (const Contender& each : contenders)
    verdict.candidates.emplace_back(each.sentence).cost = weights.Dot(each.clues);
  const Contender& best =
      contenders[ArgMin(MapEach(verdict.candidates, [](auto& each) { return each.cost; }))];
  std::stable_sort(verdict.candidates.begin(), verdict.candidates.end(),
                   [](const Candidate& a, const Candidate& b) { return a.cost < b.cost; });

  const Sentence& words = best.sentence.words;
  verdict.doubts.sounds = best.word_costs;
  for (const bool is_shared : SharedWords(words, first.words))
    verdict.doubts.dissents.push_back(is_shared ? 0 : 1);
  verdict.doubts.misfit = std::max(0.0F, best.clues[kWhisperClue] - static_cast<float>(first.cost));
  return verdict;
}

}  // namespace meant
