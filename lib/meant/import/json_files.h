// The JSON that recognisers write. The keys are listed in docs/recognisers.md.
#pragma once

#include <string>
#include <vector>

#include "meant/base/text_reader.h"
#include "meant/import/output.h"

namespace meant {

/// whisper.cpp writes each token's bytes, which may be half of a character. Other programs' JSON
/// comes back as it is.
std::string WithoutPartsOfCharacters(std::string bytes);

/// Reads objects one after another, or an array of them. If none has an id, they are the parts of
/// one utterance, `lone_id`.
std::vector<HypothesisList> ReadJsonHypotheses(TextReader& in, const std::string& lone_id);

/// Reads an object from tokens to their numbers, or an array of tokens; alone, or where Hugging
/// Face's vocab.json and tokenizer.json have them.
Symbols ReadJsonSymbols(TextReader& in);

}  // namespace meant
