// D∘G, ready for the search.
#pragma once

#include "meant/base/reporter.h"
#include "meant/graph/graph.h"
#include "meant/language/lexicon.h"
#include "meant/language/ngram.h"

namespace meant {

/// The composition of BuildDictionary and BuildGrammar, with their paths and total costs, and
/// with words sharing their beginnings and ends. Inputs are phones marked with their word position.
/// It takes time and memory in proportion to the phones of all the n-grams' last words.
///
/// - The words that may follow a history share a tree of phones. Up to any arc in it, a path has
///   paid for the cheapest word that it may still become.
/// - A word is written on its last phone. Homophones part there, so a state may have several arcs
///   with one input.
/// - The only ε inputs are G's back-off arcs. They write nothing and form no cycle.
/// - Every state between words has a loop for silence. A state's arcs are sorted by input.
StaticGraph BuildWordGraph(const Lexicon& lexicon, const NgramModel& model, Reporter& reporter);
/// `grammar` must be what BuildGrammar gave for this lexicon.
StaticGraph BuildWordGraph(const Lexicon& lexicon, const StaticGraph& grammar);

/// The same graph with plain phones for inputs, sorted anew. `num_phones` is PhoneSet::size().
StaticGraph WithoutPositions(const StaticGraph& graph, int num_phones);

}  // namespace meant
