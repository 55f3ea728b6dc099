#include "meant/search/trace.h"

#include <algorithm>

namespace meant {
namespace {

using Links = std::vector<Trace::Link>;

// Rounding must not cut the best path out.
constexpr float kTolerance = 0.05F;

/// The links within the beam, last first.
Links Survivors(const Trace& trace, int end, float beam) {
  // How much dearer than the best path the best one through each node is.
  std::vector<float> excess(trace.nodes.size(), kInfiniteCost);
  excess[end] = 0;
  const auto excess_of = [&](const Trace::Link& link) {
    if (excess[link.to] == kInfiniteCost) return kInfiniteCost;
    const double detour = trace.ForwardCost(link.from) + link.cost - trace.ForwardCost(link.to);
    const Trace::Node& node = trace.nodes[link.to];
    const bool is_best = node.from == link.from && node.arc == link.arc;
    return excess[link.to] + (is_best ? 0 : std::max(0.0F, static_cast<float>(detour)));
  };
  Links survivors;
  for (int last = Size(trace.links) - 1; last >= 0;) {
    const int frame = trace.nodes[trace.links[last].to].frame;
    int first = last;
    while (first > 0 && trace.nodes[trace.links[first - 1].to].frame == frame) --first;
    // A frame's ε-links are nearly in topological order, so this settles in a pass or two.
    for (bool changed = true; changed;) {
      changed = false;
      for (int i = last; i >= first; --i) {
        const Trace::Link& link = trace.links[i];
        const float through = excess_of(link);
        if (through > beam + kTolerance || through >= excess[link.from]) continue;
        excess[link.from] = through;
        changed = changed || link.arc->input == kEpsilon;
      }
    }
    for (int i = last; i >= first; --i) {
      const float through = excess_of(trace.links[i]);
      if (through < kInfiniteCost && through <= beam + kTolerance) {
        survivors.push_back(trace.links[i]);
      }
    }
    last = first - 1;
  }
  return survivors;
}

/// The nodes that the links touch, by frame and then by the longest chain of links that leads in.
std::vector<int> TopologicalOrder(const Trace& trace, const Links& links,
                                  std::vector<int>& depths) {
  for (bool changed = true; changed;) {
    changed = false;
    for (const Trace::Link& link : links) {
      // The bound ends the loop even on a graph with an ε-cycle.
      if (depths[link.to] > depths[link.from] || depths[link.from] > Size(links)) continue;
      depths[link.to] = depths[link.from] + 1;
      changed = true;
    }
  }
  std::vector<int> order{0};
  for (int node = 1; node < Size(depths); ++node) {
    if (depths[node] > 0) order.push_back(node);
  }
  std::stable_sort(order.begin(), order.end(), [&](int a, int b) {
    return std::pair(trace.nodes[a].frame, depths[a]) < std::pair(trace.nodes[b].frame, depths[b]);
  });
  return order;
}

}  // namespace

Lattice ExtractLattice(const Trace& trace, const HmmGraph& graph, int end, float beam,
                       std::vector<StateId>& states) {
  Links links = Survivors(trace, end, beam);
  std::reverse(links.begin(), links.end());
  std::vector<int> numbers(trace.nodes.size());
  Lattice lattice;
  for (const int node : TopologicalOrder(trace, links, numbers)) {
    numbers[node] = lattice.num_nodes();
    states.push_back(trace.nodes[node].state);
    lattice.frames.push_back(trace.nodes[node].frame);
  }
  for (const auto& [from, to, arc, cost, acoustic_cost] : links) {
    if (numbers[from] >= numbers[to]) continue;
    lattice.arcs.push_back({numbers[from], numbers[to], graph.hmm(arc->input).phone, arc->output,
                            arc->cost, acoustic_cost});
  }
  std::stable_sort(lattice.arcs.begin(), lattice.arcs.end(),
                   [](const LatticeArc& a, const LatticeArc& b) { return a.from < b.from; });
  return lattice;
}

}  // namespace meant
