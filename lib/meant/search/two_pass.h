#pragma once

#include "meant/acoustic/context_free.h"
#include "meant/search/decoder_pool.h"

namespace meant {

constexpr float kFullContext = 1;

/// Searches a large graph without context, and then with triphones only the part of it that lay in
/// the first pass's lattice. Where the acoustics are weak, one pass with triphones spends its beam
/// on copies of the same words in different contexts. Threads may share one.
class TwoPassDecoders {
 public:
  /// `graph` is what a DecoderPool takes.
  template <typename GraphOrMaker>
  TwoPassDecoders(const HmmSet& hmms, const GraphOrMaker& graph)
      : hmms_(hmms), context_free_(hmms), first_pass_(context_free_.monophones, graph) {}

  /// `context_share` is as in PartContextScorer. With 0, or monophones, there is no second pass.
  SearchResult Decode(FrameScorer& scorer, const SearchOptions& options, float context_share) const;

 private:
  HmmSet hmms_;
  ContextFreeHmms context_free_;
  DecoderPool first_pass_;
};

}  // namespace meant
