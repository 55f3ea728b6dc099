// From words as they are spoken to text as people write it. A token is what stands between spaces.
#pragma once

#include <string>
#include <vector>

namespace meant {

/// A token without the marks of punctuation at its end, and those marks.
std::string WithoutMarks(const std::string& token);
std::string MarksAfter(const std::string& token);

/// With a capital first, and with a small letter. Neither changes "iPad" or "BBC".
std::string Capitalised(const std::string& token);
std::string Uncapitalised(const std::string& token);

/// Capitals are kept unless all is in capitals, and so is punctuation.
std::vector<std::string> InSentenceCase(std::vector<std::string> words);

/// A recogniser's own writing, which starts with a capital and ends with a stop.
std::string AsSentence(const std::string& text);

/// In sentence case, with a full stop. It has no quotation marks, and only a typewriter's dashes
/// and apostrophes, since a pretrained model is taught it and may write no others.
std::string WrittenSentence(const std::vector<std::string>& words);

/// The same, but what `tokens` share with `model` is written as there, with its capitals,
/// punctuation and digits. A word that replaces another keeps that one's punctuation, and a number
/// is taken whole or not at all.
std::string WrittenLike(const std::vector<std::string>& tokens, const std::string& model);

/// A text's sentences, each with whole tokens.
std::vector<std::string> SplitSentences(const std::string& text);

/// A key that is equal for spellings that differ only in case and accents.
std::string PlainSpelling(const std::string& word);

}  // namespace meant
