#pragma once

#include <string>

#include "meant/base/faults.h"
#include "meant/language/ngram.h"

namespace meant {

/// Reads an ARPA file of any order. A missing back-off weight is 1. Every order of the result has a
/// back-off cost for each n-gram. Throws InputError if the file is malformed or cut short.
/// If it adds to `faults`, only the words of the result can be relied on.
NgramModel ReadArpa(const std::string& path, Faults* faults = nullptr);

std::string FormatArpa(const NgramModel& model);

}  // namespace meant
