#include "meant/graph/word_graph.h"

#include <algorithm>
#include <cstdint>
#include <cstring>
#include <tuple>
#include <utility>

#include "meant/base/parallel.h"
#include "meant/graph/dictionary.h"
#include "meant/graph/grammar.h"
#include "meant/graph/word_position.h"

namespace meant {
namespace {

/// A pronunciation as the input and output labels of its arcs.
struct Spelling {
  std::vector<std::pair<Label, Word>> labels;
  float cost;
};

/// In order of their labels, so that those which begin alike stand together.
std::vector<Spelling> SortedSpellings(const Lexicon& lexicon) {
  std::vector<Spelling> spellings;
  for (Word word = kNoWord + 1; word < lexicon.size(); ++word) {
    for (const auto& [phones, cost] : lexicon.Pronunciations(word)) {
      if (cost == kInfiniteCost) continue;
      Spelling& spelling = spellings.emplace_back(Spelling{{}, cost + kSilenceChoiceCost});
      for (int i = 0; i < Size(phones); ++i) {
        spelling.labels.emplace_back(MarkedPhone(phones, i, lexicon.phones().size()), kNoWord);
      }
      spelling.labels.back().second = word;
    }
  }
  std::sort(spellings.begin(), spellings.end(), [](auto& a, auto& b) {
    return std::tie(a.labels, a.cost) < std::tie(b.labels, b.cost);
  });
  return spellings;
}

/// The states inside words. Those with the same arcs are one, which minimises the graph as it is
/// made, since every state is made after all that it leads to within its word.
class SharedStates {
 public:
  explicit SharedStates(GraphBuilder& graph) : graph_(graph) {}

  StateId WithArcs(const std::vector<Arc>& arcs) {
    Slot& slot = SlotFor(arcs);
    if (slot.num_arcs > 0) return slot.state;
    const StateId state = graph_.AddState();
    slot = {state, Size(arcs_), Size(arcs)};
    arcs_.insert(arcs_.end(), arcs.begin(), arcs.end());
    for (const Arc& arc : arcs) graph_.AddArc(state, arc);
    if (2 * ++size_ > Size(slots_)) {
      for (const Slot& old : std::exchange(slots_, std::vector<Slot>(2 * slots_.size()))) {
        if (old.num_arcs > 0) SlotFor(ArcsOf(old)) = old;
      }
    }
    return state;
  }

 private:
  struct Slot {
    StateId state = 0;
    int first_arc = 0;
    int num_arcs = 0;
  };

  Span<const Arc> ArcsOf(const Slot& slot) const {
    return {arcs_.data() + slot.first_arc, static_cast<std::size_t>(slot.num_arcs)};
  }

  Slot& SlotFor(Span<const Arc> arcs) {
    std::uint64_t hash = 0;
    for (const Arc& arc : arcs) {
      std::int32_t cost_bits = 0;
      std::memcpy(&cost_bits, &arc.cost, sizeof cost_bits);
      for (const std::int32_t field : {arc.input, arc.output, arc.next, cost_bits}) {
        hash = (hash ^ hash >> 29 ^ static_cast<std::uint32_t>(field)) * 0x9e3779b97f4a7c15;
      }
    }
    for (hash >>= 32;; ++hash) {
      Slot& slot = slots_[hash & (slots_.size() - 1)];
      const Span<const Arc> held = ArcsOf(slot);
      if (held.empty() || std::equal(held.begin(), held.end(), arcs.begin(), arcs.end(),
                                     [](auto& a, auto& b) { return a.Fields() == b.Fields(); })) {
        return slot;
      }
    }
  }

  GraphBuilder& graph_;
  std::vector<Arc> arcs_;
  /// Open addressing, at most half full.
  std::vector<Slot> slots_{256};
  int size_ = 0;
};

/// Gives each state of G its own tree of words. That is what composing, determinizing and
/// minimising would leave, without the far larger machines on the way.
class TreeBuilder {
 public:
  TreeBuilder(const Lexicon& lexicon, const StaticGraph& grammar, GraphBuilder& graph)
      : grammar_(grammar),
        graph_(graph),
        inside_words_(graph),
        spellings_(SortedSpellings(lexicon)),
        spellings_of_word_(lexicon.size()),
        between_words_(grammar.num_states(), -1) {
    for (const Spelling& spelling : spellings_) {
      spellings_of_word_[spelling.labels.back().second].push_back(&spelling);
    }
    between_words_[grammar.Start()] = 0;
  }

  void Run() {
    for (pending_ = {grammar_.Start()}; !pending_.empty();) {
      ThrowIfCancelled();
      const StateId history = pending_.back();
      pending_.pop_back();
      AddTree(history);
    }
  }

 private:
  /// One way to say one word after a history.
  struct Leaf {
    const Spelling* spelling;
    float cost;
    StateId next;
  };

  StateId BetweenWords(StateId history) {
    if (between_words_[history] < 0) {
      between_words_[history] = graph_.AddState();
      pending_.push_back(history);
    }
    return between_words_[history];
  }

  void AddTree(StateId history) {
    const StateId root = between_words_[history];
    graph_.SetFinal(root, grammar_.FinalCost(history) + kSilenceChoiceCost);
    std::vector<Arc> arcs{{kSilence, kNoWord, kSilenceChoiceCost, root}};
    leaves_.clear();
    for (const Arc& arc : grammar_.Arcs(history)) {
      if (arc.input == kEpsilon) {
        arcs.push_back({kEpsilon, kNoWord, arc.cost, BetweenWords(arc.next)});
      }
      for (const Spelling* spelling : spellings_of_word_[arc.input]) {
        leaves_.push_back({spelling, arc.cost + spelling->cost, BetweenWords(arc.next)});
      }
    }
    std::sort(leaves_.begin(), leaves_.end(),
              [](const Leaf& a, const Leaf& b) { return a.spelling < b.spelling; });
    for (const Arc& arc : WithBranches(std::move(arcs), leaves_, 0, 0)) graph_.AddArc(root, arc);
  }

  /// Adds the arcs towards `leaves`, which agree in their first `depth` labels and have `paid` so
  /// much of their costs.
  std::vector<Arc> WithBranches(std::vector<Arc> arcs, Span<const Leaf> leaves, int depth,
                                float paid) {
    for (const Leaf *first = leaves.begin(), *end = first; first != leaves.end(); first = end) {
      const auto labels = first->spelling->labels[depth];
      float least = kInfiniteCost;
      for (; end != leaves.end() && end->spelling->labels[depth] == labels; ++end) {
        least = std::min(least, end->cost);
      }
      const Span<const Leaf> branch(first, end - first);
      const StateId next = labels.second != kNoWord
                               ? first->next
                               : inside_words_.WithArcs(WithBranches({}, branch, depth + 1, least));
      arcs.push_back({labels.first, labels.second, least - paid, next});
    }
    std::sort(arcs.begin(), arcs.end());
    return arcs;
  }

  const StaticGraph& grammar_;
  GraphBuilder& graph_;
  SharedStates inside_words_;
  std::vector<Spelling> spellings_;
  std::vector<std::vector<const Spelling*>> spellings_of_word_;
  /// By state of G; -1 until it is reached.
  std::vector<StateId> between_words_;
  std::vector<StateId> pending_;
  std::vector<Leaf> leaves_;
};

}  // namespace

StaticGraph BuildWordGraph(const Lexicon& lexicon, const NgramModel& model, Reporter& reporter) {
  return BuildWordGraph(lexicon, BuildGrammar(lexicon, model, reporter));
}

StaticGraph BuildWordGraph(const Lexicon& lexicon, const StaticGraph& grammar) {
  GraphBuilder graph;
  TreeBuilder(lexicon, grammar, graph).Run();
  return graph.Build();
}

StaticGraph WithoutPositions(const StaticGraph& graph, int num_phones) {
  GraphBuilder result(graph.final_costs());
  std::vector<Arc> arcs;
  for (StateId state = 0; state < graph.num_states(); ++state) {
    arcs.assign(graph.Arcs(state).begin(), graph.Arcs(state).end());
    for (Arc& arc : arcs) arc.input = PhoneOf(arc.input, num_phones);
    std::sort(arcs.begin(), arcs.end());
    for (const Arc& arc : arcs) result.AddArc(state, arc);
  }
  return result.Build();
}

}  // namespace meant
