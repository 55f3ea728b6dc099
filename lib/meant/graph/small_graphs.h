// Graphs over phones that are simple enough to build directly.
#pragma once

#include <functional>
#include <vector>

#include "meant/base/matrix.h"
#include "meant/graph/graph.h"
#include "meant/language/lexicon.h"

namespace meant {

/// Every way to say `words`: any pronunciation of each, and optional silence around each. It reads
/// phones marked with their word position, and writes a word on its first phone.
StaticGraph BuildTranscriptGraph(const Lexicon& lexicon, const std::vector<Word>& words);

/// The same frame of words and silences. `add_phone` is called on each phone of each pronunciation
/// in turn, and makes the arcs that lead `from` one state `to` the next.
using AddPhone = std::function<void(GraphBuilder& graph, StateId from, StateId to, Word word,
                                    const Pronunciation& way, int index)>;
StaticGraph BuildTranscriptGraph(const Lexicon& lexicon, const std::vector<Word>& words,
                                 const AddPhone& add_phone);

/// Any string of phones, each written as it is read. `bigram_costs` has a row for the phone before
/// and a column for the phone after, with ε for the start and the end.
StaticGraph BuildPhoneLoop(const Matrix& bigram_costs);

}  // namespace meant
