// The words or phones in a recogniser's label, without all that toolkits write around them.
#pragma once

#include <optional>
#include <string>
#include <vector>

#include "meant/import/output.h"
#include "meant/language/lexicon.h"

namespace meant {

/// Split at spaces, with no silence, noise, sentence edges or numbers of pronunciations.
std::vector<std::string> TokensOf(const std::string& label);

/// Cleaned as transcripts are, with word pieces joined and with no descriptions of sounds.
std::vector<std::string> WordsOf(const std::string& label, const Lexicon& dictionary);

std::vector<std::string> PhoneNamesOf(const std::string& label, Units units);

/// The 2 of "the(2)".
std::optional<int> PronunciationNumber(const std::string& token);

}  // namespace meant
