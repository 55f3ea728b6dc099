#include "meant/graph/small_graphs.h"

#include <cmath>

#include "meant/graph/word_position.h"

namespace meant {

StaticGraph BuildTranscriptGraph(const Lexicon& lexicon, const std::vector<Word>& words) {
  const auto add_phone = [&](GraphBuilder& graph, StateId from, StateId to, Word word,
                             const Pronunciation& way, int i) {
    const Label input =
        MarkPosition(way.phones[i], PositionInWord(i, Size(way.phones)), lexicon.phones().size());
    graph.AddArc(from, {input, i == 0 ? word : kEpsilon, i == 0 ? way.cost : 0, to});
  };
  return BuildTranscriptGraph(lexicon, words, add_phone);
}

StaticGraph BuildTranscriptGraph(const Lexicon& lexicon, const std::vector<Word>& words,
                                 const AddPhone& add_phone) {
  constexpr auto kEvenOddsCost = static_cast<float>(M_LN2);
  GraphBuilder graph;
  StateId gap = 0;
  for (const Word word : words) {
    graph.AddArc(gap, {kSilence, kEpsilon, kEvenOddsCost, gap});
    const StateId next_gap = graph.AddState();
    for (const Pronunciation& way : lexicon.Pronunciations(word)) {
      StateId state = gap;
      for (int i = 0; i < Size(way.phones); ++i) {
        const StateId next = i + 1 < Size(way.phones) ? graph.AddState() : next_gap;
        add_phone(graph, state, next, word, way, i);
        state = next;
      }
    }
    gap = next_gap;
  }
  graph.AddArc(gap, {kSilence, kEpsilon, kEvenOddsCost, gap});
  graph.SetFinal(gap, 0);
  return graph.Build();
}

StaticGraph BuildPhoneLoop(const Matrix& bigram_costs) {
  GraphBuilder graph;
  for (Phone before = kNoPhone; before < bigram_costs.rows(); ++before) {
    if (before != kNoPhone) graph.SetFinal(graph.AddState(), bigram_costs(before, kNoPhone));
    for (Phone after = kSilence; after < bigram_costs.cols(); ++after) {
      graph.AddArc(before, {after, after, bigram_costs(before, after), after});
    }
  }
  return graph.Build();
}

}  // namespace meant
