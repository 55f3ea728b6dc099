#include "meant/graph/small_graphs.h"

#include <cmath>

#include "meant/graph/word_position.h"

namespace meant {
namespace {

constexpr auto kEvenOddsCost = static_cast<float>(M_LN2);

}  // namespace

StaticGraph BuildTranscriptGraph(const Lexicon& lexicon, const std::vector<Word>& words) {
  const int num_phones = lexicon.phones().size();
  GraphBuilder graph;
  StateId gap = 0;
  for (const Word word : words) {
    graph.AddArc(gap, {kSilence, kEpsilon, kEvenOddsCost, gap});
    const StateId next_gap = graph.AddState();
    for (const auto& [phones, cost] : lexicon.Pronunciations(word)) {
      StateId state = gap;
      for (int i = 0; i < Size(phones); ++i) {
        const StateId next = i + 1 < Size(phones) ? graph.AddState() : next_gap;
        const Label input = MarkPosition(phones[i], PositionInWord(i, Size(phones)), num_phones);
        graph.AddArc(state, {input, i == 0 ? word : kEpsilon, i == 0 ? cost : 0, next});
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
