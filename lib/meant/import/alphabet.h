#pragma once

#include <optional>

#include "meant/import/output.h"
#include "meant/language/lexicon.h"

namespace meant {

/// What a recogniser writes, and how that sounds.
struct Alphabet {
  Units units = Units::kWords;
  /// Its phones are the heard phones. It has words only if the units are words.
  Lexicon dictionary;
  /// Whether it is the recogniser's own, so that "the(2)" is its second pronunciation.
  bool is_recognisers = false;

  const PhoneSet& phones() const { return dictionary.phones(); }
};

/// Tells the units by the labels, unless the output has them. Words are pronounced by
/// `heard_lexicon`; or else by the speaker's `lexicon` and then, if its phones are English, by
/// CMUdict. Phones are those of the labels and symbols, and any of the lexicon's that they lack.
/// Throws InputError if there are too many of them, or none.
Alphabet ChooseAlphabet(const RecogniserOutput& output, const Symbols& symbols,
                        const Lexicon& lexicon, std::optional<Lexicon> heard_lexicon);

}  // namespace meant
