#pragma once

#include <vector>

#include "meant/graph/hmm_graph.h"
#include "meant/search/lattice.h"

namespace meant {

/// What a decoder remembers of its search: the graph states that it passed through between HMMs,
/// and how it reached them. Costs are in the units of acoustic costs.
struct Trace {
  struct Link {
    int from;
    int to;
    const Arc* arc;
    /// The arc's own cost, weighted, plus that of the frames.
    float cost;
    float acoustic_cost;
  };

  struct Node {
    StateId state;
    int frame;
    /// Of the best path here, less the decoder's offset at that frame.
    float cost;
    /// The best way in; null at the start.
    int from;
    const Arc* arc;
  };

  /// In order of frames.
  std::vector<Node> nodes;
  /// In order of the frames at which they end, and for one frame the ε-links last.
  std::vector<Link> links;
  /// For each frame, the cost that had been taken out of every path to keep the floats exact.
  std::vector<double> offsets;

  double ForwardCost(int node) const { return offsets[nodes[node].frame] + nodes[node].cost; }
};

/// The links on paths from node 0 to node `end` that cost at most `beam` more than the best one.
/// `states` gets the graph state of each of the lattice's nodes.
Lattice ExtractLattice(const Trace& trace, const HmmGraph& graph, int end, float beam,
                       std::vector<StateId>& states);

}  // namespace meant
