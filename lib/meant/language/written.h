// From words as they are spoken to text as people write it.
#pragma once

#include <string>
#include <vector>

namespace meant {

/// Capitals are kept unless all is in capitals, and so is punctuation.
std::vector<std::string> InSentenceCase(std::vector<std::string> words);

/// In sentence case, with a full stop. It has no quotation marks, and only a typewriter's dashes
/// and apostrophes, since Whisper is taught it and may write no others.
std::string WrittenSentence(const std::vector<std::string>& words);

/// The same, but what `words` share with `model` is written as there, with its capitals,
/// punctuation and digits; and the sentence ends with the same mark.
std::string WrittenLike(const std::vector<std::string>& words, const std::string& model);

/// The tokens, with each that is one of the `words` spelt as there, if that has accents or is in
/// mixed case.
std::vector<std::string> WithNamesOf(const std::vector<std::string>& words,
                                     std::vector<std::string> tokens);

/// With digits for numbers above twelve, and for three or more digits in a row.
std::string WithDigits(const std::string& text);

/// A key that is equal for spellings that differ only in case and accents.
std::string PlainSpelling(const std::string& word);

}  // namespace meant
