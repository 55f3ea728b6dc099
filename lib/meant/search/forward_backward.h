#pragma once

#include <optional>
#include <vector>

#include "meant/graph/graph.h"
#include "meant/search/alignment.h"
#include "meant/search/frame_scorer.h"

namespace meant {

struct StatePosteriors {
  /// In order of frames.
  std::vector<Occupancy> occupancies;
  /// Of all paths together, graph costs included.
  double log_likelihood;
};

/// The E step of Baum-Welch: sums over the paths of a small graph with no ε-cycle, pruned to a beam
/// that widens as in Align. Returns nothing if no path is complete.
std::optional<StatePosteriors> ForwardBackward(const HmmSet& hmms, const Graph& phone_graph,
                                               FrameScorer& scorer);

}  // namespace meant
