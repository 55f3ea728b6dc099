#include "meant/graph/dictionary.h"

#include "meant/graph/word_position.h"

namespace meant {
namespace {

constexpr StateId kBetweenWords = 0;

void AddChain(Word word, const Pronunciation& pronunciation, int num_phones, GraphBuilder& graph) {
  const int length = Size(pronunciation.phones);
  StateId state = kBetweenWords;
  for (int i = 0; i < length; ++i) {
    const Label input = MarkedPhone(pronunciation.phones, i, num_phones);
    const StateId next = i == length - 1 ? kBetweenWords : graph.AddState();
    graph.AddArc(state, i == 0 ? Arc{input, word, pronunciation.cost + kSilenceChoiceCost, next}
                               : Arc{input, kNoWord, 0, next});
    state = next;
  }
}

}  // namespace

Label MarkedPhone(const std::vector<Phone>& word, int index, int num_phones) {
  if (word[index] == kSilence) return kSilence;
  return MarkPosition(word[index], PositionInWord(index, Size(word)), num_phones);
}

StaticGraph BuildDictionary(const Lexicon& lexicon) {
  GraphBuilder graph;
  graph.SetFinal(kBetweenWords, kSilenceChoiceCost);
  graph.AddArc(kBetweenWords, {kSilence, kNoWord, kSilenceChoiceCost, kBetweenWords});
  for (Word word = kNoWord + 1; word < lexicon.size(); ++word) {
    for (const Pronunciation& pronunciation : lexicon.Pronunciations(word)) {
      if (pronunciation.cost < kInfiniteCost) {
        AddChain(word, pronunciation, lexicon.phones().size(), graph);
      }
    }
  }
  return graph.Build();
}

}  // namespace meant
