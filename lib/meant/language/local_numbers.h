// Numbers in any language but English, by ICU's rules. numbers.h has English, with its many habits.
#pragma once

#include <string>
#include <string_view>
#include <vector>

#include "meant/language/locale.h"
#include "meant/language/numbers.h"

namespace meant {

/// An amount, perhaps with a unit, or an ordinal. The tokens are as for ReadNumber. There is no
/// reading if ICU has no rules for the language.
NumberReading ReadLocalNumber(std::string_view token, std::string_view after, const Locale& locale);

/// The single words of which its whole numbers are made, in every gender and case.
std::vector<std::string> LocalNumberWords(const Locale& locale);

}  // namespace meant
