#include "meant/language/written.h"

#include <unicode/ubrk.h>

#include <algorithm>
#include <array>
#include <utility>

#include "meant/base/edit_alignment.h"
#include "meant/base/error.h"
#include "meant/base/span.h"
#include "meant/base/text.h"
#include "meant/language/digits.h"
#include "meant/language/transcripts.h"

namespace meant {
namespace {

using Strings = std::vector<std::string>;

std::string WithFirstLetter(const std::string& token, const Locale& locale,
                            std::string (Locale::*change)(std::string_view) const) {
  const std::string opening = OpeningOf(token);
  const std::u32string letters = ToCodePoints(token.substr(opening.size()));
  if (letters.empty()) return token;
  const std::string rest = ToUtf8(letters.substr(1));
  return rest == ToLower(rest) ? opening + (locale.*change)(ToUtf8(letters.substr(0, 1))) + rest
                               : token;
}

bool IsPronounI(const std::string& token, const Locale& locale) {
  const std::string word = ToLower(WithoutMarks(token));
  return locale.is_english() && (word == "i" || StartsWith(word, "i'"));
}

Strings WithPlainMarks(const Strings& words) {
  constexpr std::array<std::pair<const char*, const char*>, 12> kPlain{{{"\"", ""},
                                                                        {"“", ""},
                                                                        {"”", ""},
                                                                        {"„", ""},
                                                                        {"«", ""},
                                                                        {"»", ""},
                                                                        {"‘", "'"},
                                                                        {"’", "'"},
                                                                        {"ʼ", "'"},
                                                                        {"…", "..."},
                                                                        {"–", "-"},
                                                                        {"—", " - "}}};
  std::string text = Join(words, " ");
  for (const auto& [mark, plain] : kPlain) text = ReplaceAll(text, mark, plain);
  if (text.size() > 1 && text.front() == '\'' && text.back() == '\'')
    text = text.substr(1, text.size() - 2);
  return SplitTokens(text);
}

/// Tokens, and the words that they are read as.
struct Reading {
  Reading(Strings all, const Locale& locale) : tokens(std::move(all)) {
    for (int token = 0; token < Size(tokens); ++token) {
      for (const std::string& word : CleanWords(SplitWords(tokens[token]), Lexicon(locale))) {
        words.push_back(PlainSpelling(word, locale));
        token_of_word.push_back(token);
      }
    }
  }

  /// The end of the words counts too.
  bool StartsToken(int word) const {
    return word == 0 || word == Size(words) || token_of_word[word] != token_of_word[word - 1];
  }
  Strings TokensOf(int first_word, int end_word) const {
    return {tokens.begin() + token_of_word[first_word],
            tokens.begin() + token_of_word[end_word - 1] + 1};
  }

  Strings tokens;
  Strings words;
  std::vector<int> token_of_word;
};

/// Unless they would be read back as other words, as "738" would for "seven three eight".
Strings InDigitsIfExact(const Strings& tokens, const Locale& locale) {
  if (!locale.is_english()) return tokens;
  const Strings digits = SplitWords(WithDigits(Join(tokens, " ")));
  return digits != tokens && CleanWords(digits, {}) == CleanWords(tokens, {}) ? digits : tokens;
}

/// A typed "2" would cost a model far more than the "three" of a rival sentence, whatever was said.
Strings AsModelsWriteNumbers(const Strings& tokens, const Locale& locale) {
  constexpr int kLargestInWords = 12;
  const std::string bare = WithoutMarks(tokens[0]);
  const bool is_small = tokens.size() == 1 && IsDigits(bare) && bare.size() <= 2 &&
                        *ParseInt(bare) <= kLargestInWords;
  if (!is_small) return InDigitsIfExact(tokens, locale);
  Strings words = MapEach(CleanWords(tokens, Lexicon(locale)), ToLower);
  words.back() += MarksAfter(tokens[0]);
  return words;
}

/// Writes one text in the manner of another, a token or a number at a time.
class Imitation {
 public:
  Imitation(Strings tokens, const std::string& model, const Locale& locale)
      : locale_(locale),
        own_(std::move(tokens), locale),
        model_(SplitTokens(model), locale),
        in_number_(ContinuesNumber(own_.words)),
        partners_(own_.words.size(), Edit::kGap) {
    for (const Edit& edit : AlignWords(own_.words, model_.words)) {
      if (!edit.is_insertion()) partners_[edit.reference] = edit.hypothesis;
    }
  }

  Strings Write() const {
    Strings written;
    for (int first = 0, end = 0; first < Size(own_.words); first = end) {
      const int shared = SharedFrom(first);
      end = first + std::max(shared, 1);
      while (!IsBorder(end)) ++end;
      Strings part = shared > 0 ? model_.TokensOf(partners_[first], partners_[first] + shared)
                                : AsModelsWriteNumbers(own_.TokensOf(first, end), locale_);
      // The model's first capital and last stop are there only for their place.
      if (shared > 0 && partners_[first] == 0 && first > 0 && StartsSmall(first))
        part[0] = Uncapitalised(part[0], locale_);
      if (!written.empty() && EndsWithStop(written.back())) part[0] = Capitalised(part[0], locale_);
      if (shared > 0 || MarksAfter(part.back()).empty())
        part.back() = WithoutMarks(part.back()) + InnerMarksAt(partners_[end - 1]);
      written.insert(written.end(), part.begin(), part.end());
    }
    return written;
  }

 private:
  bool IsBorder(int word) const {
    return word == Size(own_.words) || (own_.StartsToken(word) && !in_number_[word]);
  }
  bool StartsSmall(int word) const {
    const std::string& token = own_.tokens[own_.token_of_word[word]];
    return token == Uncapitalised(token, locale_);
  }

  /// The fewest words from `first` on that are whole tokens of both texts; or 0.
  int SharedFrom(int first) const {
    const int partner = partners_[first];
    if (partner == Edit::kGap || !model_.StartsToken(partner)) return 0;
    for (int n = 0; first + n < Size(own_.words) && partners_[first + n] == partner + n &&
                    own_.words[first + n] == model_.words[partner + n];) {
      ++n;
      if (IsBorder(first + n) && model_.StartsToken(partner + n)) return n;
    }
    return 0;
  }

  /// Those after a word of the model, unless it is the last.
  std::string InnerMarksAt(int word) const {
    if (word == Edit::kGap || word + 1 == Size(model_.words) || !model_.StartsToken(word + 1))
      return "";
    return MarksAfter(model_.tokens[model_.token_of_word[word]]);
  }

  Locale locale_;
  Reading own_;
  Reading model_;
  std::vector<bool> in_number_;
  /// For each word, the model's word in its place.
  std::vector<int> partners_;
};

}  // namespace

std::string PlainSpelling(const std::string& word, const Locale& locale) {
  return FoldCase(locale.is_english() ? RemoveAccents(word)
                                      : locale.WithOwnAccents(locale.WordForm(word)));
}

std::string Capitalised(const std::string& token, const Locale& locale) {
  return WithFirstLetter(token, locale, &Locale::Upper);
}

std::string Uncapitalised(const std::string& token, const Locale& locale) {
  return IsPronounI(token, locale) ? token : WithFirstLetter(token, locale, &Locale::Lower);
}

Strings InSentenceCase(Strings words, const Locale& locale) {
  const std::string text = Join(words, " ");
  const bool all_capitals = text == ToUpper(text);
  for (std::string& word : words) {
    if (all_capitals) word = locale.Lower(word);
    if (&word == words.data() || IsPronounI(word, locale)) word = Capitalised(word, locale);
  }
  return words;
}

std::string AsSentence(const std::string& text, const Locale& locale) {
  Strings tokens = SplitWords(text);
  if (tokens.empty()) return "";
  tokens[0] = Capitalised(tokens[0], locale);
  const std::string sentence = Join(tokens, " ");
  return EndsWithStop(sentence) ? sentence : WithoutMarks(sentence) + locale.full_stop();
}

std::string WrittenSentence(const Strings& words, const Locale& locale) {
  return AsSentence(JoinTokens(InSentenceCase(WithPlainMarks(words), locale)), locale);
}

std::string WrittenLike(const Strings& tokens, const std::string& model, const Locale& locale) {
  const Strings own = InSentenceCase(WithPlainMarks(tokens), locale);
  Strings written = Imitation(own, model, locale).Write();
  if (written.empty()) return "";
  const std::string& ending = EndsWithStop(own.back()) ? own.back() : model;
  // Of "?!" or "...", the last; of the French " ?", both.
  const std::u32string marks = EndsWithStop(ending) ? ToCodePoints(MarksAfter(ending)) : U"";
  written.back() =
      WithoutMarks(written.back()) +
      ToUtf8(marks.size() < 2 || marks[0] == U' ' ? marks : marks.substr(marks.size() - 1));
  const std::string text = JoinTokens(written);
  const bool is_opened = text.find("¿") != text.npos || text.find("¡") != text.npos;
  return AsSentence(is_opened ? text : OpeningOf(&ending == &model ? model : own[0]) + text,
                    locale);
}

Strings SplitSentences(const std::string& text, const Locale& locale) {
  UErrorCode status = U_ZERO_ERROR;
  const icu::LocalUTextPointer units(utext_openUTF8(nullptr, text.data(), Size(text), &status));
  // The standard exceptions know that "Mr." ends nothing.
  const icu::LocalUBreakIteratorPointer breaks(
      ubrk_open(UBRK_SENTENCE, (locale.code() + "@ss=standard").c_str(), nullptr, 0, &status));
  ubrk_setUText(breaks.getAlias(), units.getAlias(), &status);
  if (U_FAILURE(status) != 0)
    throw Error(std::string("ICU cannot find sentences: ") + u_errorName(status));
  Strings sentences;
  for (int begin = 0, end = 0; (end = ubrk_next(breaks.getAlias())) != UBRK_DONE;) {
    if (end < Size(text) && text[end - 1] != ' ' && locale.has_spaces()) continue;
    sentences.emplace_back(Trim(std::string_view(text).substr(begin, end - begin)));
    begin = end;
  }
  return sentences;
}

}  // namespace meant
