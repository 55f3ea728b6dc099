#include "meant/search/two_pass.h"

#include <algorithm>
#include <tuple>
#include <unordered_map>

namespace meant {
namespace {

/// The states and arcs of the graph that a monophone search's lattice passes through, each once.
StaticGraph Subgraph(const SearchResult& result) {
  GraphBuilder graph;
  std::unordered_map<StateId, StateId> numbers{{result.states[0], 0}};
  std::vector<StateId> of_node;
  for (const StateId state : result.states) {
    const auto [entry, is_new] = numbers.try_emplace(state);
    if (is_new) entry->second = graph.AddState();
    of_node.push_back(entry->second);
  }
  std::vector<std::tuple<StateId, StateId, Phone, Word, float>> arcs;
  for (const LatticeArc& arc : result.lattice.arcs) {
    if (arc.to + 1 == result.lattice.num_nodes()) {
      graph.SetFinal(of_node[arc.from], arc.graph_cost);
    } else {
      arcs.emplace_back(of_node[arc.from], of_node[arc.to], arc.phone, arc.word, arc.graph_cost);
    }
  }
  std::sort(arcs.begin(), arcs.end());
  arcs.erase(std::unique(arcs.begin(), arcs.end()), arcs.end());
  for (const auto& [from, to, phone, word, cost] : arcs)
    graph.AddArc(from, {phone, word, cost, to});
  return graph.Build();
}

}  // namespace

SearchResult TwoPassDecoders::Decode(FrameScorer& scorer, const SearchOptions& options,
                                     float context_share) const {
  if (!hmms_.has_context()) {
    // Monophones are cheap to search, and have no neighbours' contexts to soften a rough boundary.
    SearchOptions exact = options;
    exact.boundary_step = 1;
    return first_pass_.Decode(scorer, exact);
  }
  // The triphones of a few words are cheaper to score than every context of their phones.
  constexpr int kFewArcs = 200;
  if (context_share == kFullContext && num_arcs_ <= kFewArcs) {
    return only_pass_.Decode(scorer, options);
  }
  ContextFreeScorer free(scorer, context_free_);
  if (context_share == 0) return first_pass_.Decode(free, options);

  // Scores without context differ less, so they are weighed more.
  constexpr float kScaleBoost = 0.6F;
  constexpr float kLatticeShareOfBeam = 0.65F;
  constexpr int kRoughBoundaryStep = 3;
  SearchOptions first = options;
  first.weights.acoustic_scale *= 1 + kScaleBoost * context_share;
  first.lattice_beam = kLatticeShareOfBeam * options.beam;
  first.boundary_step = kRoughBoundaryStep;
  SearchResult rough = first_pass_.Decode(free, first);

  const StaticGraph subgraph = Subgraph(rough);
  PartContextScorer in_context(free, context_share);
  SearchResult fine = Decoder(hmms_, subgraph).Decode(in_context, options);
  if (rough.complete && !fine.complete) return rough;
  fine.complete = rough.complete;
  return fine;
}

}  // namespace meant
