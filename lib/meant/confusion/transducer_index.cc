#include "meant/confusion/transducer_index.h"

#include <algorithm>
#include <map>

#include "meant/base/error.h"

namespace meant {
namespace {

bool IsEmpty(const Arc& arc) { return arc.input == kEpsilon && arc.output == kEpsilon; }

/// The states that ε:ε arcs lead to, with their least costs, by Bellman and Ford.
std::map<StateId, float> Closure(const StaticGraph& c, StateId source) {
  std::map<StateId, float> costs{{source, 0}};
  for (int round = 0; round <= Size(costs); ++round) {
    bool changed = false;
    for (const auto& [state, cost] : costs) {
      for (const Arc& arc : c.Arcs(state)) {
        if (!IsEmpty(arc)) continue;
        float& known = costs.try_emplace(arc.next, kInfiniteCost).first->second;
        if (cost + arc.cost >= known) continue;
        known = cost + arc.cost;
        changed = true;
      }
    }
    if (!changed) return costs;
  }
  throw InputError("the confusion transducer has a cycle of negative cost that reads nothing");
}

}  // namespace

TransducerIndex::TransducerIndex(const StaticGraph& c, int num_intended)
    : num_intended_(num_intended), final_costs_(c.num_states(), kInfiniteCost) {
  for (const Arc& arc : c.arcs()) num_heard_ = std::max(num_heard_, arc.input + 1);
  const Row empty = AddRow({});
  std::vector<Arc> arcs;
  for (StateId state = 0; state < c.num_states(); ++state) {
    arcs.clear();
    for (const auto& [reached, cost] : Closure(c, state)) {
      final_costs_[state] = std::min(final_costs_[state], cost + c.FinalCost(reached));
      for (const Arc& arc : c.Arcs(reached)) {
        if (IsEmpty(arc) || arc.output >= num_intended) continue;
        arcs.push_back({arc.input, arc.output, cost + arc.cost, arc.next});
      }
    }
    std::sort(arcs.begin(), arcs.end());
    std::size_t end = 0;
    for (Label heard = 0; heard < num_heard_; ++heard) {
      const std::size_t begin = end;
      while (end < arcs.size() && arcs[end].input == heard) ++end;
      rows_.push_back(begin == end ? empty : AddRow({&arcs[begin], end - begin}));
    }
  }
  cells_.push_back({kInfiniteCost, Size(targets_)});  // Where the last cell's targets end.
}

TransducerIndex::Row TransducerIndex::AddRow(Span<const Arc> arcs) {
  Row row;
  row.first_cell = Size(cells_);
  const Arc* arc = arcs.begin();
  for (Label intended = 0; intended < num_intended_; ++intended) {
    Cell cell{kInfiniteCost, Size(targets_)};
    for (; arc != arcs.end() && arc->output == intended; ++arc) {
      const bool repeated = Size(targets_) > cell.first_target && targets_.back().next == arc->next;
      if (repeated) continue;
      targets_.push_back({arc->cost, arc->next});
      cell.least_cost = std::min(cell.least_cost, arc->cost);
    }
    cells_.push_back(cell);
    if (intended == kEpsilon) continue;
    row.least_writing_cost = std::min(row.least_writing_cost, cell.least_cost);
  }
  return row;
}

}  // namespace meant
