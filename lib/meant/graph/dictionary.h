// D, the dictionary.
#pragma once

#include <vector>

#include "meant/corpus/lexicon.h"
#include "meant/graph/graph.h"

namespace meant {

/// -ln ½. Before, between and after words, silence comes or not with equal chances, and after a
/// silence the choice is made again. So n words and k silences cost n + 1 + k times this.
constexpr float kSilenceChoiceCost = 0.69314718F;

/// Reads phones marked with their position in the word, and writes words. Silence is never marked,
/// not even in a filler word. There are no ε inputs.
///
/// State 0 lies between words. Each pronunciation is a chain of ever higher states that leads back
/// to it, with the word and the whole cost on its first arc.
StaticGraph BuildDictionary(const Lexicon& lexicon);
/// The same, for some of the words.
StaticGraph BuildDictionary(const Lexicon& lexicon, const std::vector<Word>& words);

}  // namespace meant
