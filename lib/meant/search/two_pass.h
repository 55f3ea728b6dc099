#pragma once

#include "meant/search/context_free.h"
#include "meant/search/decoder_pool.h"

namespace meant {

constexpr float kFullContext = 1;

/// Searches a large graph without context, and then with triphones only the part of it that lay in
/// the first pass's lattice. Where the acoustics are weak, one pass with triphones spends its beam
/// on copies of the same words in different contexts. Threads may share one.
class TwoPassDecoders {
 public:
  /// `graph` must outlive the decoders.
  TwoPassDecoders(const HmmSet& hmms, const StaticGraph& graph)
      : TwoPassDecoders(hmms, graph, graph.num_arcs()) {}
  /// `graph` is what a DecoderPool takes, and `num_arcs` the size of the words' part of it.
  template <typename GraphOrMaker>
  TwoPassDecoders(const HmmSet& hmms, const GraphOrMaker& graph, int num_arcs)
      : hmms_(hmms),
        context_free_(hmms),
        first_pass_(context_free_.monophones, graph),
        only_pass_(hmms_, graph),
        num_arcs_(num_arcs) {}

  /// `context_share` is as in PartContextScorer. With 0, or monophones, there is no second pass;
  /// with full context and a graph of a few words, there is no first.
  SearchResult Decode(FrameScorer& scorer, const SearchOptions& options, float context_share) const;

 private:
  HmmSet hmms_;
  ContextFreeHmms context_free_;
  DecoderPool first_pass_;
  DecoderPool only_pass_;
  int num_arcs_;
};

}  // namespace meant
