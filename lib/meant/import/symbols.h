#pragma once

#include <string>

#include "meant/import/output.h"

namespace meant {

/// Reads a symbol table (a name and its number on each line), a list of tokens (one a line, from
/// 0), or either as JSON. A blank line in a list, or a number alone in a table, is the space.
Symbols ReadSymbols(const std::string& path);

}  // namespace meant
