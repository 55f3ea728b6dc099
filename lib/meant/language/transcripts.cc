#include "meant/language/transcripts.h"

#include <fmt/core.h>
#include <utf8proc.h>

#include <algorithm>
#include <utility>

#include "meant/base/text.h"
#include "meant/language/local_numbers.h"
#include "meant/language/spelling.h"
#include "meant/language/tokens.h"

namespace meant {
namespace {

using Text = std::u32string_view;

bool IsApostrophe(char32_t c) { return Text(U"'’‘ʼ`´′").find(c) != Text::npos; }

bool IsDigit(char32_t c) { return c >= U'0' && c <= U'9'; }

/// Signs that are read aloud, such as % and $, are not punctuation: to drop one would lose a word.
bool IsPunctuation(char32_t c) {
  const auto category = utf8proc_category(static_cast<utf8proc_int32_t>(c));
  return category >= UTF8PROC_CATEGORY_PC && category <= UTF8PROC_CATEGORY_PO &&
         Text(U"%&@#").find(c) == Text::npos;
}

/// They are typed for the reader, and never said.
std::string WithoutEmoji(const std::string& token) {
  if (IsAscii(token)) return token;
  std::u32string text = ToCodePoints(token);
  const auto is_emoji = [](char32_t c) {
    const int kind = utf8proc_get_property(static_cast<utf8proc_int32_t>(c))->boundclass;
    return kind == UTF8PROC_BOUNDCLASS_EXTENDED_PICTOGRAPHIC ||
           kind == UTF8PROC_BOUNDCLASS_REGIONAL_INDICATOR;
  };
  if (std::none_of(text.begin(), text.end(), is_emoji)) return token;
  // Joiners, variants and skin tones go with them.
  constexpr Text kModifiers = U"\u200D\uFE0F\U0001F3FB\U0001F3FC\U0001F3FD\U0001F3FE\U0001F3FF";
  std::replace_if(
      text.begin(), text.end(),
      [&](char32_t c) { return is_emoji(c) || kModifiers.find(c) != Text::npos; }, U' ');
  return ToUtf8(text);
}

std::vector<std::string> WithoutEmoji(const std::vector<std::string>& typed) {
  std::vector<std::string> tokens;
  for (const std::string& token : typed) {
    const std::string rest = WithoutEmoji(token);
    for (std::string& part : rest == token ? std::vector{token} : SplitWords(rest))
      tokens.push_back(std::move(part));
  }
  return tokens;
}

Text Bare(Text text) {
  while (!text.empty() && IsPunctuation(text.front())) text.remove_prefix(1);
  while (!text.empty() && IsPunctuation(text.back())) text.remove_suffix(1);
  return text;
}

/// As ReadNumber takes it: "-5" and ".5" keep their first mark, but "...5" and "--5" do not.
std::string AsNumber(const std::string& token) {
  const std::u32string text = ToCodePoints(ReplaceAll(token, "’", "'"));
  const Text bare = Bare(text);
  std::size_t start = bare.data() - text.data();
  const auto keep = [&](Text marks) {
    const auto is_at = [&](std::size_t back) {
      return start >= back && marks.find(text[start - back]) != Text::npos;
    };
    if (is_at(1) && !is_at(2)) --start;
  };
  if (bare.empty()) return "";
  if (IsDigit(bare[0])) keep(U".");
  if (!HasLetter(ToUtf8(bare.substr(0, 1)))) keep(U"-");
  return FoldCase(
      ToUtf8(Text(text).substr(start, bare.data() + bare.size() - text.data() - start)));
}

/// Of the token at `place`, unless the lexicon has that as a word.
NumberReading NumberAt(const std::vector<std::string>& tokens, std::size_t place,
                       const Lexicon& lexicon) {
  const std::string& token = tokens[place];
  if (IsAscii(token) && token.find_first_of("0123456789&+=%@") == std::string::npos) return {};
  if (lexicon.Find(token) || lexicon.Find(AsNumber(token))) return {};
  const auto runs_on = [&](std::size_t from) {
    return from + 1 < tokens.size() &&
           tokens[from].find_last_of(",;:.!?") + 1 < tokens[from].size();
  };
  const std::string after = runs_on(place) ? AsNumber(tokens[place + 1]) : "";
  if (!lexicon.locale().is_english())
    return ReadLocalNumber(AsNumber(token), after, lexicon.locale());
  std::string before = place > 0 && runs_on(place - 1) ? AsNumber(tokens[place - 1]) : "";
  if (place > 1 && runs_on(place - 2) && IsDigits(tokens[place - 1].substr(0, 1)) &&
      (runs_on(place - 1) || EndsWith(tokens[place - 1], ",")))
    before = AsNumber(tokens[place - 2]) + ' ' + AsNumber(tokens[place - 1]);
  return ReadNumber(before, AsNumber(token), after);
}

/// If `text` is in brackets, as <s> and [noise] are, it without any punctuation after them.
std::optional<std::string> Annotation(const std::string& text) {
  const std::size_t close = text.find_first_of(">]}");
  if (text.find_first_of("<[{") != 0 || close == std::string::npos ||
      text.find_first_not_of(".,;:!?", close + 1) != std::string::npos) {
    return std::nullopt;
  }
  return text.substr(0, close + 1);
}

/// The number of tokens from `first` on that make one annotation, as in "[door slams]"; or else 1.
std::size_t TokensInAnnotation(const std::vector<std::string>& tokens, std::size_t first) {
  constexpr std::size_t kMost = 20;
  if (!StartsWith(tokens[first], "[")) return 1;
  std::string text;
  for (std::size_t count = 1; count <= kMost && first + count <= tokens.size(); ++count) {
    text += tokens[first + count - 1];
    if (Annotation(text)) return count;
  }
  return 1;
}

/// Where a language has no spaces, each of its characters stands alone.
std::vector<std::string> InUnits(const std::vector<std::string>& tokens, const Locale& locale) {
  return locale.has_spaces() ? tokens : SplitTokens(Join(tokens, " "));
}

class WordCleaner {
 public:
  explicit WordCleaner(const Lexicon& lexicon) : lexicon_(lexicon), locale_(lexicon.locale()) {}

  void AddToken(const std::string& token) {
    // "in." is in CMUdict, for inches, but is far more often the end of a sentence.
    const bool may_end_sentence = token.size() > 2 && token.back() == '.';
    if (!may_end_sentence && AddIfKnown(token)) return;
    if (const auto annotation = Annotation(token)) {
      AddIfKnown(*annotation);
      return;
    }
    std::u32string text = ToCodePoints(token);
    std::replace_if(text.begin(), text.end(), IsApostrophe, U'\'');
    if (AddWhole(text)) return;
    if (const std::string bare = ToUtf8(Bare(text)); IsAddress(bare)) return AddSaid({bare});
    // Then it may be several words, as in "well-known" or "yes,please".
    std::size_t start = 0;
    for (std::size_t i = 0; i <= text.size(); ++i) {
      if (i < text.size() && !Separates(text, i)) continue;
      const Text part = Text(text).substr(start, i - start);
      if (!AddWhole(part)) AddBare(ToUtf8(Bare(part)));
      start = i + 1;
    }
  }

  void AddSaid(const std::vector<std::string>& said) {
    for (const std::string& each : InUnits(said, locale_)) {
      if (AddIfKnown(each)) continue;
      std::string word = InCaseOf(lexicon_, each);
      if (!word.empty()) words_.push_back(std::move(word));
    }
  }

  std::vector<std::string> TakeWords() { return std::move(words_); }

 private:
  static bool Separates(Text text, std::size_t i) {
    const bool in_number = (text[i] == U'.' || text[i] == U',') && i > 0 && i + 1 < text.size() &&
                           IsDigit(text[i - 1]) && IsDigit(text[i + 1]);
    return IsPunctuation(text[i]) && text[i] != U'\'' && !in_number;
  }

  bool AddIfKnown(const std::string& spelling) {
    std::optional<Word> word = lexicon_.Find(spelling);
    if (!locale_.is_english()) {
      const std::string form = locale_.WordForm(spelling);
      if (!word || locale_.WordForm(lexicon_.Spelling(*word)) != form) word = lexicon_.Find(form);
    }
    if (word) words_.push_back(lexicon_.Spelling(*word));
    return word.has_value();
  }

  /// Tries `text` as one word: bare, then with the marks next to it, as in "'tis" or "Mr.".
  bool AddWhole(Text text) {
    const Text bare = Bare(text);
    if (bare.empty()) return true;
    const std::size_t start = bare.data() - text.data();
    const std::size_t before = std::min<std::size_t>(start, 1);
    const std::string word = ToUtf8(bare);
    return AddIfKnown(word) || AddIfKnown(ToUtf8(text.substr(start, bare.size() + 1))) ||
           AddIfKnown(ToUtf8(text.substr(start - before, bare.size() + before))) ||
           AddIfKnown(ToUtf8(text)) || AddIfKnown(locale_.WithOwnAccents(word)) ||
           AddWithOtherApostrophe(word);
  }

  /// Matches "isnt" to ISN'T, "isn't" to ISNT, and "it's" to IT’S. It goes no further, because
  /// "well" is not WE'LL.
  bool AddWithOtherApostrophe(std::string word) {
    const std::string folded = FoldCase(word);
    if (EndsWith(folded, "nt")) return AddIfKnown(word.insert(word.size() - 1, "'"));
    const std::size_t place = word.rfind('\'');
    if (place == std::string::npos) return false;
    return AddIfKnown(std::string(word).replace(place, 1, "’")) ||
           (EndsWith(folded, "n't") && AddIfKnown(word.erase(place, 1)));
  }

  void AddBare(const std::string& word) {
    const std::vector<std::string> number =
        (locale_.is_english() ? ReadNumber("", FoldCase(word), "")
                              : ReadLocalNumber(FoldCase(word), "", locale_))
            .words;
    AddSaid(number.empty() ? std::vector{word} : number);
  }

  const Lexicon& lexicon_;
  const Locale& locale_;
  std::vector<std::string> words_;
};

}  // namespace

bool PrefersLowerCase(const Lexicon& lexicon) {
  constexpr int kSample = 50;
  int balance = 0;
  for (Word word = 1; word < lexicon.size(); word += 1 + lexicon.size() / kSample) {
    const std::string& spelling = lexicon.Spelling(word);
    balance += (spelling == ToLower(spelling) ? 1 : 0) - (spelling == ToUpper(spelling) ? 1 : 0);
  }
  return balance > 0 || (balance == 0 && !lexicon.locale().is_english());
}

std::string InCaseOf(const Lexicon& lexicon, const std::string& word) {
  std::string form = lexicon.locale().WordForm(word);
  if (PrefersLowerCase(lexicon)) return form;
  return lexicon.locale().Upper(lexicon.locale().is_english() ? word : form);
}

std::vector<std::string> CleanWords(const std::vector<std::string>& tokens,
                                    const Lexicon& lexicon) {
  const std::vector<std::string> typed = InUnits(WithoutEmoji(tokens), lexicon.locale());
  WordCleaner cleaner(lexicon);
  for (std::size_t i = 0; i < typed.size();) {
    const std::size_t count = TokensInAnnotation(typed, i);
    const NumberReading number =
        count == 1 && !Annotation(typed[i]) ? NumberAt(typed, i, lexicon) : NumberReading();
    if (count == 1 && number.words.empty()) cleaner.AddToken(typed[i]);
    cleaner.AddSaid(number.words);
    i += number.takes_next ? 2 : count;
  }
  return cleaner.TakeWords();
}

std::vector<std::string> AmbiguousNumbers(const std::vector<std::string>& typed,
                                          const Lexicon& lexicon) {
  const std::vector<std::string> said = WithoutAnnotations(typed);
  std::vector<std::string> doubts;
  for (std::size_t i = 0; i < said.size(); ++i) {
    const NumberReading number = NumberAt(said, i, lexicon);
    if (!number.is_ambiguous) continue;
    doubts.push_back(Quoted(AsNumber(said[i])) + " is read as " + Quoted(Join(number.words, " ")) +
                     "; if it is said another way, write it in words");
  }
  return doubts;
}

std::vector<std::string> WithoutAnnotations(const std::vector<std::string>& typed) {
  std::vector<std::string> said;
  for (std::size_t i = 0; i < typed.size();) {
    const std::size_t count = TokensInAnnotation(typed, i);
    if (count == 1 && !Annotation(typed[i])) said.push_back(typed[i]);
    i += count;
  }
  return WithoutEmoji(said);
}

std::vector<std::string> WordsAsTyped(const std::vector<std::string>& typed, const Locale& locale) {
  const Lexicon no_words(locale);
  std::vector<std::string> words = CleanWords(typed, no_words);
  for (const std::string& token : typed) {
    const std::string spelling = ToUtf8(Bare(ToCodePoints(token)));
    std::replace(words.begin(), words.end(), InCaseOf(no_words, spelling), spelling);
  }
  return words;
}

std::set<std::string> NamesAsTyped(const std::vector<std::string>& typed, const Locale& locale) {
  std::set<std::string> names;
  const std::string line = Join(typed, " ");
  for (std::size_t i = 0; i < typed.size(); ++i) {
    const std::string word = ToUtf8(Bare(ToCodePoints(typed[i])));
    if (word == locale.Lower(word) || (typed.size() > 1 && line == locale.Upper(line))) continue;
    const std::string rest = ToUtf8(ToCodePoints(word).substr(1));
    const bool is_inside = i > 0 && StartsWith(typed[i], word) && !EndsWithStop(typed[i - 1]);
    if (rest != locale.Lower(rest) || line == word || (is_inside && !locale.capitalises_nouns()))
      names.insert(word);
  }
  return names;
}

std::vector<Pronunciation> WaysToSay(const std::string& word, const Lexicon& lexicon) {
  if (const auto known = lexicon.Find(word)) return lexicon.Pronunciations(*known);
  if (auto guess = PronounceSpelling(word, lexicon.phones(), lexicon.locale()))
    return {{std::move(*guess)}};
  return {};
}

std::vector<std::string> AddAsTyped(const std::vector<std::string>& typed, Lexicon& lexicon) {
  std::vector<std::string> added, tokens = WithoutAnnotations(typed);
  // With no dictionary every word is new, and only the capitals of names are to be kept.
  if (!lexicon.locale().is_english()) {
    const std::set<std::string> names = NamesAsTyped(tokens, lexicon.locale());
    tokens.assign(names.begin(), names.end());
  }
  for (const std::string& token : tokens) {
    const std::string spelling = ToUtf8(Bare(ToCodePoints(token)));
    const std::vector<std::string> said = CleanWords({token}, lexicon);
    if (said.size() != 1 || lexicon.Find(spelling) ||
        FoldCase(RemoveAccents(said[0])) != FoldCase(RemoveAccents(spelling))) {
      continue;
    }
    for (Pronunciation& way : WaysToSay(said[0], lexicon)) lexicon.Add(spelling, std::move(way));
    if (lexicon.Find(spelling)) added.push_back(spelling);
  }
  return added;
}

std::optional<std::vector<Word>> LookUpTranscript(const Recording& recording, Lexicon& lexicon,
                                                  Reporter& reporter) {
  const auto note = [&](const std::string& message) {
    reporter.Note((recording.origin.empty() ? recording.id : recording.origin) + ": " + message);
  };
  const std::vector<std::string> spellings = CleanWords(recording.words, lexicon);
  if (spellings.empty()) {
    note("the transcript of " + recording.id + " has no words; skipped");
    return std::nullopt;
  }

  for (std::string& doubt : AmbiguousNumbers(recording.words, lexicon)) note(doubt);

  PronounceAhead(spellings, lexicon);
  std::vector<std::vector<Phone>> guesses(spellings.size());
  for (std::size_t i = 0; i < spellings.size(); ++i) {
    if (lexicon.Find(spellings[i])) continue;
    auto guess = PronounceSpelling(spellings[i], lexicon.phones(), lexicon.locale());
    if (!guess) {
      note(
          fmt::format("{} is not in the lexicon, and cannot be pronounced from its spelling with "
                      "these phones; skipped {}",
                      Quoted(spellings[i]), recording.id));
      return std::nullopt;
    }
    guesses[i] = std::move(*guess);
  }

  std::vector<Word> words;
  for (std::size_t i = 0; i < spellings.size(); ++i) {
    if (const auto word = lexicon.Find(spellings[i])) {
      words.push_back(*word);
      continue;
    }
    std::string names;
    for (const Phone phone : guesses[i]) names += lexicon.phones().Name(phone) + " ";
    // In another language, that is how most words are pronounced.
    if (lexicon.locale().is_english())
      note(Quoted(spellings[i]) + " is not in the lexicon; using " + names + "from its spelling");
    words.push_back(lexicon.Add(spellings[i], {guesses[i]}));
  }
  return words;
}

}  // namespace meant
