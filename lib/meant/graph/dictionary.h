// D, the dictionary.
#pragma once

#include <vector>

#include "meant/graph/graph.h"
#include "meant/language/lexicon.h"

namespace meant {

/// -ln ½. Before, between and after words, silence comes or not with equal chances, and after a
/// silence the choice is made again. So n words and k silences cost n + 1 + k times this.
constexpr float kSilenceChoiceCost = 0.69314718F;

/// A phone of a word, marked with its position. Silence is never marked, not even in a filler word.
Label MarkedPhone(const std::vector<Phone>& word, int index, int num_phones);

/// Reads marked phones, and writes words. There are no ε inputs.
///
/// State 0 lies between words. Each pronunciation is a chain of ever higher states that leads back
/// to it, with the word and the whole cost on its first arc.
StaticGraph BuildDictionary(const Lexicon& lexicon);

}  // namespace meant
