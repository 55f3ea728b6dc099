#include "meant/search/decoder_pool.h"

namespace meant {

DecoderPool::DecoderPool(const HmmSet& hmms, GraphMaker make_graph)
    : hmms_(hmms), make_graph_(std::move(make_graph)) {}

DecoderPool::DecoderPool(const HmmSet& hmms, const StaticGraph& graph)
    : DecoderPool(hmms, [&graph] { return std::shared_ptr<const Graph>(&graph, [](auto*) {}); }) {}

SearchResult DecoderPool::Decode(FrameScorer& scorer, const SearchOptions& options) const {
  std::unique_ptr<Worker> worker;
  if (const std::lock_guard lock(mutex_); !idle_.empty()) {
    worker = std::move(idle_.back());
    idle_.pop_back();
  }
  if (!worker) worker = std::make_unique<Worker>(hmms_, make_graph_());
  SearchResult result = worker->decoder.Decode(scorer, options);
  if (!result.complete) {
    SearchOptions wider = options;
    wider.beam *= 2;
    wider.max_active *= 2;
    result = worker->decoder.Decode(scorer, wider);
  }
  // Starting afresh now and then bounds the memory, however long the run.
  constexpr int kMostArcs = 2'000'000;
  if (worker->decoder.num_expanded_arcs() < kMostArcs) {
    const std::lock_guard lock(mutex_);
    idle_.push_back(std::move(worker));
  }
  return result;
}

}  // namespace meant
