// What is no error of a recogniser's, though it is written otherwise than in the reference.
#pragma once

#include <string>
#include <vector>

#include "meant/language/lexicon.h"

namespace meant {

/// The hypothesis, with the reference's form wherever that is the same speech and saves errors:
/// "P M" and "PM", "DO NOT" and "DON'T". The reference never changes, so every system is scored on
/// the same words. Both are as CleanWords gives them. With `homophones`, a word that may be
/// pronounced as the reference's counts too.
std::vector<std::string> WrittenAsIn(const std::vector<std::string>& reference,
                                     std::vector<std::string> hypothesis, const Locale& locale,
                                     const Lexicon* homophones = nullptr);

}  // namespace meant
