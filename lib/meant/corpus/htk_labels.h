// Reading the words in HTK's label files. For writing, see corpus/labels.h.
#pragma once

#include <optional>
#include <string>
#include <vector>

#include "meant/base/faults.h"
#include "meant/corpus/data_dir.h"

namespace meant {

/// A backslash protects the next character, or gives a byte in three octal digits.
std::string UnescapeHtk(std::string_view text);

/// Reads a master label file from the line after its header. An id is the stem of a pattern. Of
/// several levels it takes the highest, and of alternatives the first; HTK's usual names for
/// silence and for the edges of a sentence are left out.
std::vector<Recording> ReadMlf(TextReader& in, Faults* faults);

/// The words of a single label file, if all of its lines start with times.
std::optional<std::vector<std::string>> ReadTimedLabels(TextReader& in);

}  // namespace meant
