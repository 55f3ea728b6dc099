// Noticing that a text is in another language than it was taken for.
#pragma once

#include <string>
#include <vector>

#include "meant/corpus/data_dir.h"
#include "meant/language/lexicon.h"

namespace meant {

/// The tokens of all their transcripts.
std::vector<std::string> TextOf(const std::vector<Recording>& recordings);

/// If the tokens are plainly in another language than the lexicon's: "is in Spanish, and not in
/// English; give --language es". Otherwise "". Words that the lexicon has are never foreign.
std::string ForeignTextFault(const std::vector<std::string>& tokens, const Lexicon& lexicon);

}  // namespace meant
