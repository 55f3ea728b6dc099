#pragma once

#include <optional>

#include "meant/graph/graph.h"
#include "meant/search/alignment.h"
#include "meant/search/frame_scorer.h"
#include "meant/search/path.h"

namespace meant {

struct ForcedAlignment {
  Path path;
  Alignment states;
};

/// The best complete path through a small graph, such as a transcript's. The beam widens until one
/// is found; there is none if the recording is too short for the graph, or nothing like it.
std::optional<ForcedAlignment> Align(const HmmSet& hmms, const Graph& phone_graph,
                                     FrameScorer& scorer, const Weights& weights = {0.1F, 0});

/// Divides each phone's frames among its states in the likeliest way.
Alignment AlignStates(const HmmSet& hmms, const std::vector<TimedPhone>& phones,
                      FrameScorer& scorer);

/// The first frame of each word, and the one after its last, on a path through a transcript's
/// graph.
std::optional<std::vector<std::pair<int, int>>> WordSpans(const Path& path, const Lexicon& lexicon);

}  // namespace meant
