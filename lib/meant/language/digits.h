// Numbers in digits, for text that a recogniser gave in words.
#pragma once

#include <string>
#include <vector>

namespace meant {

/// For each word, whether it goes on with a number that the word before it is part of, as in "a
/// hundred and twenty first" and "two point five".
std::vector<bool> ContinuesNumber(const std::vector<std::string>& words);

/// With digits for whole numbers above twelve, and for three or more digits in a row. Any other
/// number stays in words, all of it.
std::string WithDigits(const std::string& text);

}  // namespace meant
