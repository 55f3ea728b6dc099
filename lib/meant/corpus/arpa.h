#pragma once

#include <string>

#include "meant/corpus/ngram.h"

namespace meant {

/// Reads an ARPA file of any order. A missing back-off weight is 1. Every order of the result has a
/// back-off cost for each n-gram. Throws InputError if the file is malformed or cut short.
NgramModel ReadArpa(const std::string& path);

std::string FormatArpa(const NgramModel& model);

}  // namespace meant
