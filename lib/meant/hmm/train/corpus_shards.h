// From a corpus to the shards that training works on.
#pragma once

#include <functional>
#include <vector>

#include "meant/base/reporter.h"
#include "meant/hmm/train/shard.h"

namespace meant {

/// Deals whole speakers into shards, which it hands to `take`, and returns the lexicon of their
/// words. The shards depend on the corpus alone, and so does the rounding of every sum over them.
/// A transcript that cannot be used is named and skipped. A recording with no speaker counts as a
/// speaker of its own.
Lexicon DealShards(const std::vector<Recording>& recordings, Lexicon lexicon, Reporter& reporter,
                   const std::function<void(const Shard&)>& take);

/// Throws an InputError unless `frames` could hold the shortest way to say the words.
void RequireRoomFor(const std::vector<Word>& words, const Lexicon& lexicon, int frames,
                    const Recording& recording);

}  // namespace meant
