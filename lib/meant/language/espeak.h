// Pronunciations from eSpeak NG. Its library is under the GPL, so it is run as a program.
#pragma once

#include <string>
#include <vector>

#include "meant/language/locale.h"

namespace meant {

/// Whether it is installed, and has the language.
bool EspeakReads(const Locale& locale);

/// Each word's phones, as SplitIpa gives them. The answers are remembered, and a run takes as long
/// for a hundred words as for one, so ask for all at once. Thread-safe. Throws Error if it fails.
std::vector<std::vector<std::string>> EspeakPhones(const std::vector<std::string>& words,
                                                   const Locale& locale);

}  // namespace meant
