#include "meant/graph/grammar.h"

#include <fmt/core.h>

#include <algorithm>
#include <cstdint>
#include <map>
#include <numeric>
#include <unordered_map>

#include "meant/base/error.h"
#include "meant/base/parallel.h"

namespace meant {
namespace {

// Stand beside the lexicon's words in an n-gram.
constexpr Word kStartWord = -1;
constexpr Word kEndWord = -2;

/// The n-grams as a tree in which each hangs from its history.
class NgramTree {
 public:
  static constexpr int kRoot = 0;  // the empty history
  static constexpr int kNone = -1;

  struct Node {
    int history = kNone;
    Word word = kNoWord;
    int order = 0;
    float cost = kInfiniteCost;
    float backoff_cost = 0;
    /// The longest proper suffix that is in the tree.
    int suffix = kNone;
    /// False for a history that a pruned model continues but does not list.
    bool listed = false;
    bool continued = false;
  };

  void Add(const std::vector<Word>& words, float cost, float backoff_cost) {
    int index = kRoot;
    for (const Word word : words) {
      nodes_[index].continued = true;
      const auto [child, is_new] = children_.try_emplace(PairKey(index, word), Size(nodes_));
      if (is_new) nodes_.push_back({index, word, nodes_[index].order + 1});
      index = child->second;
    }
    Node& node = nodes_[index];
    if (node.listed && node.cost <= cost) return;
    node.cost = cost;
    node.backoff_cost = backoff_cost;
    node.listed = true;
  }

  /// Finds the suffixes, and gives each unlisted n-gram the cost that backing off implies.
  void Link() {
    std::vector<int> shortest_first(nodes_.size() - 1);
    std::iota(shortest_first.begin(), shortest_first.end(), kRoot + 1);
    std::stable_sort(shortest_first.begin(), shortest_first.end(),
                     [&](int a, int b) { return nodes_[a].order < nodes_[b].order; });
    for (const int index : shortest_first) {
      Node& node = nodes_[index];
      float backoff_cost = 0;
      int suffix = kNone;
      for (int at = node.history; at != kRoot && suffix == kNone; at = nodes_[at].suffix) {
        backoff_cost += nodes_[at].backoff_cost;
        suffix = Child(nodes_[at].suffix, node.word);
      }
      node.suffix = suffix == kNone ? kRoot : suffix;
      if (!node.listed) node.cost = backoff_cost + nodes_[node.suffix].cost;
    }
  }

  int Child(int history, Word word) const {
    const auto found = children_.find(PairKey(history, word));
    return found == children_.end() ? kNone : found->second;
  }
  const std::vector<Node>& nodes() const { return nodes_; }

 private:
  std::vector<Node> nodes_{Node()};
  std::unordered_map<std::uint64_t, int> children_;
};

/// Whether the sentence's start and end stand only where they can.
bool CanOccur(const std::vector<Word>& words) {
  return std::count(words.begin() + 1, words.end(), kStartWord) == 0 &&
         std::count(words.begin(), words.end() - 1, kEndWord) == 0;
}

NgramTree CollectNgrams(const Lexicon& lexicon, const NgramModel& model, Reporter& reporter) {
  std::vector<Word> in_lexicon(model.vocabulary.size());
  in_lexicon[NgramModel::kSentenceStart] = kStartWord;
  in_lexicon[NgramModel::kSentenceEnd] = kEndWord;
  std::vector<std::string> lacking;
  for (int i = NgramModel::kSentenceEnd + 1; i < Size(in_lexicon); ++i) {
    in_lexicon[i] = lexicon.Find(model.vocabulary[i]).value_or(kNoWord);
    if (in_lexicon[i] == kNoWord) lacking.push_back(model.vocabulary[i]);
  }

  NgramTree tree;
  int total = 0;
  int left_out = 0;
  for (int n = 1; n <= Size(model.orders); ++n) {
    const NgramModel::Order& order = model.orders[n - 1];
    const bool backs_off = n < Size(model.orders);
    std::vector<Word> words(n);
    total += Size(order.costs);
    for (int i = 0; i < Size(order.costs); ++i) {
      ThrowIfCancelled();
      for (int k = 0; k < n; ++k) words[k] = in_lexicon[order.words[i * n + k]];
      if (std::count(words.begin(), words.end(), kNoWord) > 0) {
        ++left_out;
      } else if (CanOccur(words)) {
        tree.Add(words, order.costs[i], backs_off ? order.backoff_costs[i] : 0);
      }
    }
  }
  if (left_out > 0) {
    reporter.Note(fmt::format(
        "the lexicon lacks {} of the language model's words (\"{}\"{}); left out {} of {} n-grams",
        lacking.size(), lacking.front(), lacking.size() > 1 ? ", ..." : "", left_out, total));
  }
  tree.Link();
  return tree;
}

StaticGraph ToGraph(const NgramTree& tree) {
  constexpr int kNone = NgramTree::kNone;
  const std::vector<NgramTree::Node>& nodes = tree.nodes();
  const int start = std::max(tree.Child(NgramTree::kRoot, kStartWord), NgramTree::kRoot);
  GraphBuilder graph;
  std::vector<StateId> states(nodes.size(), kNone);
  states[start] = 0;
  for (int i = 0; i < Size(nodes); ++i) {
    if (i != start && nodes[i].continued) states[i] = graph.AddState();
  }

  // A history that nothing continues could only back off, so an arc into it does that at once.
  const auto add_arc = [&](int from, Word word, float cost, int to) {
    for (; states[to] == kNone; to = nodes[to].suffix) cost += nodes[to].backoff_cost;
    if (cost < kInfiniteCost) graph.AddArc(states[from], {word, word, cost, states[to]});
  };
  std::vector<int> by_word(nodes.size() - 1);
  std::iota(by_word.begin(), by_word.end(), NgramTree::kRoot + 1);
  for (const int i : by_word) {
    if (states[i] != kNone) add_arc(i, kEpsilon, nodes[i].backoff_cost, nodes[i].suffix);
  }
  std::stable_sort(by_word.begin(), by_word.end(),
                   [&](int a, int b) { return nodes[a].word < nodes[b].word; });
  for (const int i : by_word) {
    const NgramTree::Node& node = nodes[i];
    if (node.word == kEndWord) {
      graph.SetFinal(states[node.history], node.cost);
    } else if (node.word != kStartWord) {
      add_arc(node.history, node.word, node.cost, i);
    }
  }
  return graph.Build();
}

bool AcceptsAWord(const StaticGraph& grammar) {
  // Each state is visited at most twice: before any word, and after one.
  std::vector<bool> seen(2 * static_cast<std::size_t>(grammar.num_states()));
  std::vector<std::pair<StateId, bool>> pending{{grammar.Start(), false}};
  while (!pending.empty()) {
    const auto [state, after_word] = pending.back();
    pending.pop_back();
    if (after_word && grammar.FinalCost(state) < kInfiniteCost) return true;
    for (const Arc& arc : grammar.Arcs(state)) {
      const bool has_word = after_word || arc.input != kEpsilon;
      const int visit = 2 * arc.next + (has_word ? 1 : 0);
      if (!seen[visit]) pending.emplace_back(arc.next, has_word);
      seen[visit] = true;
    }
  }
  return false;
}

const Arc* ArcFor(const StaticGraph& grammar, StateId state, Word word) {
  const Span<const Arc> arcs = grammar.Arcs(state);
  const Arc* found = std::lower_bound(arcs.begin(), arcs.end(), word,
                                      [](const Arc& arc, Word input) { return arc.input < input; });
  return found != arcs.end() && found->input == word ? found : nullptr;
}

}  // namespace

StaticGraph BuildGrammar(const Lexicon& lexicon, const NgramModel& model, Reporter& reporter) {
  StaticGraph grammar = ToGraph(CollectNgrams(lexicon, model, reporter));
  if (!AcceptsAWord(grammar)) {
    throw InputError("the language model allows no sentence made of the lexicon's words");
  }
  return grammar;
}

StaticGraph BuildListGrammar(const std::vector<std::vector<Word>>& sentences) {
  GraphBuilder graph;
  std::map<std::pair<StateId, Word>, StateId> next;
  for (const std::vector<Word>& words : sentences) {
    StateId state = 0;
    for (const Word word : words) {
      const auto [arc, is_new] = next.try_emplace({state, word});
      if (is_new) graph.AddArc(state, {word, word, 0, arc->second = graph.AddState()});
      state = arc->second;
    }
    graph.SetFinal(state, 0);
  }
  return graph.Build();
}

StateId UnigramState(const StaticGraph& grammar) {
  StateId state = grammar.Start();
  while (const Arc* back = ArcFor(grammar, state, kEpsilon)) state = back->next;
  return state;
}

std::vector<float> WordCosts(const StaticGraph& grammar, const std::vector<Word>& words,
                             float unknown) {
  std::vector<float> costs(words.size() + 1);
  StateId state = grammar.Start();
  const auto back_off = [&](float& cost) {
    const Arc* back = ArcFor(grammar, state, kEpsilon);
    cost = back != nullptr ? cost + back->cost : unknown;
    if (back != nullptr) state = back->next;
    return back != nullptr;
  };
  for (int i = 0; i < Size(words); ++i) {
    const Arc* arc = nullptr;
    while ((arc = ArcFor(grammar, state, words[i])) == nullptr && back_off(costs[i])) {
    }
    if (arc == nullptr) continue;
    costs[i] += arc->cost;
    state = arc->next;
  }
  while (grammar.FinalCost(state) == kInfiniteCost) {
    if (!back_off(costs.back())) return costs;
  }
  costs.back() += grammar.FinalCost(state);
  return costs;
}

double SentenceCost(const StaticGraph& grammar, const Lexicon& lexicon,
                    const std::vector<std::string>& words, float unknown) {
  const auto number = [&](const std::string& word) {
    return lexicon.Find(word).value_or(lexicon.size());
  };
  double sum = 0;
  for (const float cost : WordCosts(grammar, MapEach(words, number), unknown)) sum += cost;
  return sum;
}

}  // namespace meant
