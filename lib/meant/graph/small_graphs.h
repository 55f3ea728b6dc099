// Graphs over phones that are simple enough to build directly.
#pragma once

#include <vector>

#include "meant/base/matrix.h"
#include "meant/graph/graph.h"
#include "meant/language/lexicon.h"

namespace meant {

/// Every way to say `words`: any pronunciation of each, and optional silence around each. It reads
/// phones marked with their word position, and writes a word on its first phone.
StaticGraph BuildTranscriptGraph(const Lexicon& lexicon, const std::vector<Word>& words);

/// Any string of phones, each written as it is read. `bigram_costs` has a row for the phone before
/// and a column for the phone after, with ε for the start and the end.
StaticGraph BuildPhoneLoop(const Matrix& bigram_costs);

}  // namespace meant
