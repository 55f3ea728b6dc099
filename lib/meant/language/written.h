// From words as they are spoken to text as people write it.
#pragma once

#include <string>
#include <vector>

#include "meant/language/locale.h"
#include "meant/language/tokens.h"

namespace meant {

/// With a capital first, and with a small letter. Neither changes "iPad" or "BBC".
std::string Capitalised(const std::string& token, const Locale& locale = {});
std::string Uncapitalised(const std::string& token, const Locale& locale = {});

/// Capitals are kept unless all is in capitals, and so is punctuation.
std::vector<std::string> InSentenceCase(std::vector<std::string> words, const Locale& locale = {});

/// A recogniser's own writing, which starts with a capital and ends with a stop.
std::string AsSentence(const std::string& text, const Locale& locale = {});

/// In sentence case, with a full stop. It has no quotation marks, and only a typewriter's dashes
/// and apostrophes, since a pretrained model is taught it and may write no others.
std::string WrittenSentence(const std::vector<std::string>& words, const Locale& locale = {});

/// The same, but what `tokens` share with `model` is written as there, with its capitals,
/// punctuation and digits. A word that replaces another keeps that one's punctuation, and a number
/// is taken whole or not at all.
std::string WrittenLike(const std::vector<std::string>& tokens, const std::string& model,
                        const Locale& locale = {});

/// A text's sentences, each with whole tokens.
std::vector<std::string> SplitSentences(const std::string& text, const Locale& locale = {});

/// A key that is equal for spellings that differ only in case, and in accents that are foreign to
/// the language.
std::string PlainSpelling(const std::string& word, const Locale& locale = {});

}  // namespace meant
