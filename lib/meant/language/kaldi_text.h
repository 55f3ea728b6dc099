// Kaldi's text form of symbol tables.
#pragma once

#include <string>
#include <vector>

#include "meant/language/lexicon.h"

namespace meant {

/// The name of each word label, ε included.
std::vector<std::string> WordSymbols(const Lexicon& lexicon);

/// A line for each name, with its index. OpenFst's programs read it too.
std::string FormatSymbolTable(const std::vector<std::string>& names);

/// The name of each label, and "" for those that the table skips. Throws InputError.
std::vector<std::string> ReadSymbolTable(const std::string& path);

}  // namespace meant
