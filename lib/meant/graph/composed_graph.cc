#include "meant/graph/composed_graph.h"

#include <algorithm>

namespace meant {
namespace {

StateId FirstOf(std::uint64_t key) { return static_cast<StateId>(key >> 32); }
StateId SecondOf(std::uint64_t key) { return static_cast<StateId>(key & 0xffffffff); }

}  // namespace

ComposedGraph::ComposedGraph(const StaticGraph& first, float first_scale, const Graph& second)
    : second_(second) {
  for (const Arc& arc : first.arcs()) num_labels_ = std::max(num_labels_, arc.output + 1);
  std::vector<int> buckets;
  for (StateId state = 0; state < first.num_states(); ++state) {
    first_final_costs_.push_back(first_scale * first.FinalCost(state));
    for (const Arc& arc : first.Arcs(state)) buckets.push_back(state * num_labels_ + arc.output);
  }
  first_arcs_ = {first.arcs(), buckets, first.num_states() * num_labels_};
  for (Arc& arc : first_arcs_.items) arc.cost *= first_scale;
}

Span<const Arc> ComposedGraph::FirstArcsWriting(StateId state, Label output) const {
  if (output >= num_labels_) return {};
  return first_arcs_[state * num_labels_ + output];
}

ComposedGraph::Key ComposedGraph::StartKey() const { return PairKey(0, second_.Start()); }

float ComposedGraph::FinalCostOf(Key key) const {
  return first_final_costs_[FirstOf(key)] + second_.FinalCost(SecondOf(key));
}

void ComposedGraph::Expand(Key key, std::vector<Arc>& arcs) const {
  const StateId first = FirstOf(key);
  const StateId second = SecondOf(key);
  for (const Arc& alone : FirstArcsWriting(first, kEpsilon)) {
    arcs.push_back({alone.input, kEpsilon, alone.cost, Find(PairKey(alone.next, second))});
  }
  for (const Arc& arc : second_.Arcs(second)) {
    if (arc.input == kEpsilon) {
      arcs.push_back({kEpsilon, arc.output, arc.cost, Find(PairKey(first, arc.next))});
      continue;
    }
    for (const Arc& match : FirstArcsWriting(first, arc.input)) {
      arcs.push_back(
          {match.input, arc.output, match.cost + arc.cost, Find(PairKey(match.next, arc.next))});
    }
  }
}

}  // namespace meant
