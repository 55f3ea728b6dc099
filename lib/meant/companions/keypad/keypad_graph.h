// D∘G for a keypad: the dictionary spells words in sounds.
#pragma once

#include "meant/companions/keypad/keypad.h"
#include "meant/graph/graph.h"
#include "meant/language/lexicon.h"

namespace meant {

/// Reads the chosen sounds as phones, and accepts any keys but delete. A known word is one entry,
/// with the space before it. Anything else, such as a name or a number, is made of single keys
/// under a bigram of keys. The text is the entries' spellings, joined with nothing.
struct KeypadGraph {
  KeypadGraph(const Keypad& keypad, const KeyStatistics& statistics);

  Lexicon entries;
  StaticGraph graph;
};

}  // namespace meant
