// Recognisers' output as CSV or TSV.
#pragma once

#include <string>
#include <vector>

#include "meant/base/text_reader.h"
#include "meant/import/output.h"

namespace meant {

/// Whether it has headings for a start and an end, or for a text and its id or file; or
/// else a recording at the start of each row.
bool StartsTable(TextReader& in);

/// Each row is an utterance. But rows with times are pieces: of the file that they name, or else of
/// `lone_id`. Throws InputError if no column is of text, or a row lacks its id.
std::vector<HypothesisList> ReadTableHypotheses(TextReader& in, const std::string& lone_id);

}  // namespace meant
