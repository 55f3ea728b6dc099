// How a word that is not in the lexicon would be said.
#pragma once

#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "meant/language/lexicon.h"

namespace meant {

/// Of e-mail or of the web, such as "jo@example.org". It is one word.
bool IsAddress(std::string_view word);

/// English has Flite's pronunciation of a word of Latin letters and apostrophes, of a code such as
/// "SW1A", or of an address. Another language has eSpeak NG's if the phones are of the IPA, and
/// otherwise the word's letters. There is none if `phones` lacks one that it needs. Thread-safe.
/// Throws Error if Flite or eSpeak NG is needed, and is not installed.
std::optional<std::vector<Phone>> PronounceSpelling(std::string_view word, const PhoneSet& phones,
                                                    const Locale& locale = {});

/// Makes PronounceSpelling quick for those of the words that the lexicon lacks.
void PronounceAhead(const std::vector<std::string>& words, const Lexicon& lexicon);

/// `own`, followed by those that PronounceSpelling gives for a language other than English: the
/// IPA's if eSpeak NG reads it and `own` is of no other alphabet, and otherwise letters.
PhoneSet WithPhonesOfSpelling(const PhoneSet& own, const Locale& locale);

}  // namespace meant
