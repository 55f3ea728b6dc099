// The JSON that recognisers write. The keys are listed in docs/recognisers.md.
#pragma once

#include <string>
#include <vector>

#include "meant/base/text_reader.h"
#include "meant/outside/output.h"

namespace meant {

/// Reads one object a line, an array of objects, or one object, whose id may be left to `lone_id`.
std::vector<HypothesisList> ReadJsonHypotheses(TextReader& in, const std::string& lone_id);

/// Reads an object from tokens to their numbers, or an array of tokens.
Symbols ReadJsonSymbols(TextReader& in);

}  // namespace meant
