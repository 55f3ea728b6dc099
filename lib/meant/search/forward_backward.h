#pragma once

#include <optional>
#include <vector>

#include "meant/acoustic/alignment.h"
#include "meant/acoustic/frame_scorer.h"
#include "meant/graph/graph.h"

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
