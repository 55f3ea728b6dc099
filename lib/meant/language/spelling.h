// How English that is not in the lexicon would be said.
#pragma once

#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "meant/language/phone_set.h"

namespace meant {

/// Of e-mail or of the web, such as "jo@example.org". It is one word.
bool IsAddress(std::string_view word);

/// Flite's pronunciation of a word of Latin letters and apostrophes, of a code such as "SW1A", or
/// of an address. There is none for any other word, or if `phones` lacks one of the ARPAbet phones
/// that it needs. Thread-safe. Flite is loaded by the first call that needs it; throws Error if it
/// is not installed.
std::optional<std::vector<Phone>> PronounceSpelling(std::string_view word, const PhoneSet& phones);

}  // namespace meant
