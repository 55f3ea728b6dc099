#include "meant/graph/composed_graph.h"

#include <algorithm>
#include <numeric>

namespace meant {
namespace {

std::uint64_t KeyOfPair(StateId first, StateId second) {
  return static_cast<std::uint64_t>(first) << 32 | static_cast<std::uint32_t>(second);
}
StateId FirstOf(std::uint64_t key) { return static_cast<StateId>(key >> 32); }
StateId SecondOf(std::uint64_t key) { return static_cast<StateId>(key & 0xffffffff); }

}  // namespace

ComposedGraph::ComposedGraph(const StaticGraph& first, float first_scale, const Graph& second)
    : second_(second), first_arcs_(first.num_arcs()) {
  for (StateId state = 0; state < first.num_states(); ++state) {
    first_final_costs_.push_back(first_scale * first.FinalCost(state));
    for (const Arc& arc : first.Arcs(state)) num_labels_ = std::max(num_labels_, arc.output + 1);
  }
  group_starts_.resize(static_cast<std::size_t>(first.num_states()) * num_labels_ + 1);
  for (StateId state = 0; state < first.num_states(); ++state) {
    for (const Arc& arc : first.Arcs(state)) ++group_starts_[state * num_labels_ + arc.output + 1];
  }
  std::partial_sum(group_starts_.begin(), group_starts_.end(), group_starts_.begin());
  std::vector<int> free_slots = group_starts_;
  for (StateId state = 0; state < first.num_states(); ++state) {
    for (Arc arc : first.Arcs(state)) {
      arc.cost *= first_scale;
      first_arcs_[free_slots[state * num_labels_ + arc.output]++] = arc;
    }
  }
}

Span<const Arc> ComposedGraph::FirstArcsWriting(StateId state, Label output) const {
  if (output >= num_labels_) return {};
  const int* start = &group_starts_[state * num_labels_ + output];
  return {first_arcs_.data() + start[0], static_cast<std::size_t>(start[1] - start[0])};
}

ComposedGraph::Key ComposedGraph::StartKey() const { return KeyOfPair(0, second_.Start()); }

float ComposedGraph::FinalCostOf(Key key) const {
  return first_final_costs_[FirstOf(key)] + second_.FinalCost(SecondOf(key));
}

void ComposedGraph::Expand(Key key, std::vector<Arc>& arcs) const {
  const StateId first = FirstOf(key);
  const StateId second = SecondOf(key);
  for (const Arc& alone : FirstArcsWriting(first, kEpsilon)) {
    arcs.push_back({alone.input, kEpsilon, alone.cost, Find(KeyOfPair(alone.next, second))});
  }
  for (const Arc& arc : second_.Arcs(second)) {
    if (arc.input == kEpsilon) {
      arcs.push_back({kEpsilon, arc.output, arc.cost, Find(KeyOfPair(first, arc.next))});
      continue;
    }
    for (const Arc& match : FirstArcsWriting(first, arc.input)) {
      arcs.push_back(
          {match.input, arc.output, match.cost + arc.cost, Find(KeyOfPair(match.next, arc.next))});
    }
  }
}

}  // namespace meant
