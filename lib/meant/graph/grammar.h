// G, the grammar.
#pragma once

#include <vector>

#include "meant/base/reporter.h"
#include "meant/graph/graph.h"
#include "meant/language/lexicon.h"
#include "meant/language/ngram.h"

namespace meant {

/// An acceptor of the lexicon's words, with a state for each history that an n-gram continues.
///
/// A state has at most one arc for each word, and at most one ε arc, which backs off to a shorter
/// history. They are sorted by word. Every sentence has a path with exactly the model's cost; as in
/// any such graph, a path that backs off where the model would not is there too.
///
/// N-grams with a word that the lexicon lacks are left out, and counted in a note. Of n-grams that
/// the lexicon cannot tell apart ("The", "the") the likeliest stands. Throws InputError if no
/// sentence with a word in it is left.
StaticGraph BuildGrammar(const Lexicon& lexicon, const NgramModel& model, Reporter& reporter);

/// A grammar of just these sentences, at no cost.
StaticGraph BuildListGrammar(const std::vector<std::vector<Word>>& sentences);

/// The state of a grammar in which every history is forgotten.
StateId UnigramState(const StaticGraph& grammar);

/// The cost of each word in turn, and then of ending. A word that the grammar does not allow there
/// costs `unknown`, as does any word beyond its lexicon.
std::vector<float> WordCosts(const StaticGraph& grammar, const std::vector<Word>& words,
                             float unknown);

/// The sum of those, for words as `lexicon` finds them.
double SentenceCost(const StaticGraph& grammar, const Lexicon& lexicon,
                    const std::vector<std::string>& words, float unknown);

}  // namespace meant
