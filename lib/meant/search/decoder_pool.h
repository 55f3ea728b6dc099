#pragma once

#include <functional>
#include <memory>
#include <mutex>
#include <vector>

#include "meant/search/decoder.h"

namespace meant {

/// Lets any thread decode through one graph, reusing what earlier recordings have expanded of it.
class DecoderPool {
 public:
  using GraphMaker = std::function<std::shared_ptr<const Graph>()>;

  /// Each decoder gets a graph of its own from `make_graph`, so that graph may be lazy.
  DecoderPool(const HmmSet& hmms, GraphMaker make_graph);
  /// All the decoders share `graph`, which must outlive the pool.
  DecoderPool(const HmmSet& hmms, const StaticGraph& graph);

  /// If no path is complete, it tries once more with a wider beam.
  SearchResult Decode(FrameScorer& scorer, const SearchOptions& options) const;

 private:
  struct Worker {
    Worker(const HmmSet& hmms, std::shared_ptr<const Graph> made)
        : graph(std::move(made)), decoder(hmms, *graph) {}

    std::shared_ptr<const Graph> graph;
    Decoder decoder;
  };

  const HmmSet& hmms_;
  GraphMaker make_graph_;
  mutable std::mutex mutex_;
  mutable std::vector<std::unique_ptr<Worker>> idle_;
};

}  // namespace meant
