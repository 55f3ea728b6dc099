// Kaldi's text forms of matrices and symbol tables.
#pragma once

#include <string>
#include <vector>

#include "meant/base/matrix.h"
#include "meant/corpus/lexicon.h"

namespace meant {

/// One entry of a text archive ("ark,t:"), with enough digits to read back the same values.
std::string FormatKaldiMatrix(const std::string& id, const Matrix& matrix);

/// The name of each word label, ε included.
std::vector<std::string> WordSymbols(const Lexicon& lexicon);

/// A line for each name, with its index. OpenFst's programs read it too.
std::string FormatSymbolTable(const std::vector<std::string>& names);

}  // namespace meant
