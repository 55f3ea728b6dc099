// Numbers, times, money and signs, as they are spoken in American English. ICU gives the words of
// each whole number. docs/inputs.md has examples.
#pragma once

#include <string>
#include <string_view>
#include <vector>

namespace meant {

/// In lower case, for a number such as "42", "1,000", "3.5", ".5" or "007". Empty if `text` is not
/// one.
std::vector<std::string> NumberWords(std::string_view text);

struct NumberReading {
  /// In lower case. Empty if the token is no number or sign.
  std::vector<std::string> words;
  /// Whether people often say it another way, as they do "1984" and "10:30".
  bool is_ambiguous = false;
  /// Whether the words stand for the next token too, as in "$5 million".
  bool takes_next = false;
};

/// The tokens are in lower case, and bare of the marks of a sentence. Those on either side may be
/// empty; they tell a year or a time from an amount. Where a number stands before, `before` has the
/// word before that too, as in "june 5".
NumberReading ReadNumber(std::string_view before, std::string_view token, std::string_view after);

}  // namespace meant
