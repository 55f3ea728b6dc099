#include "meant/graph/dictionary.h"

#include <numeric>

#include "meant/graph/word_position.h"

namespace meant {
namespace {

constexpr StateId kBetweenWords = 0;

void AddChain(Word word, const Pronunciation& pronunciation, int num_phones, GraphBuilder& graph) {
  const int length = Size(pronunciation.phones);
  StateId state = kBetweenWords;
  for (int i = 0; i < length; ++i) {
    const Phone phone = pronunciation.phones[i];
    const Label input =
        phone == kSilence ? kSilence : MarkPosition(phone, PositionInWord(i, length), num_phones);
    const StateId next = i == length - 1 ? kBetweenWords : graph.AddState();
    graph.AddArc(state, i == 0 ? Arc{input, word, pronunciation.cost + kSilenceChoiceCost, next}
                               : Arc{input, kNoWord, 0, next});
    state = next;
  }
}

}  // namespace

StaticGraph BuildDictionary(const Lexicon& lexicon) {
  std::vector<Word> words(lexicon.size() - 1);
  std::iota(words.begin(), words.end(), kNoWord + 1);
  return BuildDictionary(lexicon, words);
}

StaticGraph BuildDictionary(const Lexicon& lexicon, const std::vector<Word>& words) {
  GraphBuilder graph;
  graph.SetFinal(kBetweenWords, kSilenceChoiceCost);
  graph.AddArc(kBetweenWords, {kSilence, kNoWord, kSilenceChoiceCost, kBetweenWords});
  for (const Word word : words) {
    for (const Pronunciation& pronunciation : lexicon.Pronunciations(word)) {
      if (pronunciation.cost < kInfiniteCost) {
        AddChain(word, pronunciation, lexicon.phones().size(), graph);
      }
    }
  }
  return graph.Build();
}

}  // namespace meant
