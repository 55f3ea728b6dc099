#include "meant/language/written.h"

#include <algorithm>
#include <array>
#include <map>
#include <utility>

#include "meant/base/span.h"
#include "meant/base/text.h"
#include "meant/language/numbers.h"
#include "meant/language/transcripts.h"

namespace meant {
namespace {

using Strings = std::vector<std::string>;

constexpr const char* kStops = ".?!";

std::string WithoutMarks(const std::string& token) {
  return token.substr(0, token.find_last_not_of(".?!,;:") + 1);
}

Strings PlainSpellings(Strings words) {
  for (std::string& word : words) word = PlainSpelling(word);
  return words;
}

/// The value of each word that NumberWords uses for whole numbers.
const std::map<std::string, long>& NumberValues() {
  static const auto values = [] {
    std::map<std::string, long> all{{"hundred", 100}, {"thousand", 1000}, {"million", 1000000}};
    // Written out, since ICU takes a while to start, and most sentences hold no number.
    long n = 0;
    for (const std::string& word : SplitWords("zero one two three four five six seven eight nine "
                                              "ten eleven twelve thirteen fourteen "
                                              "fifteen sixteen seventeen eighteen nineteen twenty "
                                              "thirty forty fifty sixty seventy eighty ninety"))
      all[word] = std::exchange(n, n + (n < 20 ? 1 : 10));
    return all;
  }();
  return values;
}

/// The digits that are read as just these words, all of which have a value; or "".
std::string DigitsFor(const Strings& words) {
  constexpr long kLargestInWords = 12, kHundred = 100, kTooLarge = 1'000'000'000;
  constexpr std::size_t kLeastRun = 3;
  std::string run;
  long total = 0, group = 0;
  for (const std::string& word : words) {
    const long value = NumberValues().at(word);
    run += std::to_string(value);
    group = std::min(value >= kHundred ? group * value : group + value, kTooLarge);
    if (value > kHundred) total += std::exchange(group, 0);
  }
  if (run.size() == words.size()) return run.size() >= kLeastRun ? run : "";
  const std::string number = std::to_string(total + group);
  return total + group > kLargestInWords && NumberWords(number) == words ? number : "";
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
  return SplitWords(text);
}

}  // namespace

std::string PlainSpelling(const std::string& word) { return FoldCase(RemoveAccents(word)); }

Strings WithNamesOf(const Strings& words, Strings tokens) {
  for (const std::string& word : words) {
    if (word == ToUpper(word) || (IsAscii(word) && word == ToLower(word))) continue;
    for (std::string& token : tokens) {
      const std::string bare = WithoutMarks(token);
      if (PlainSpelling(bare) == PlainSpelling(word)) token.replace(0, bare.size(), word);
    }
  }
  return tokens;
}

Strings InSentenceCase(Strings words) {
  const std::string text = Join(words, " ");
  const bool all_capitals = text == ToUpper(text);
  for (std::string& word : words) {
    if (all_capitals) word = ToLower(word);
    if (!word.empty() && (&word == words.data() || word == "i" || StartsWith(word, "i'"))) {
      const std::u32string letters = ToCodePoints(word);
      word = ToUpper(ToUtf8(letters.substr(0, 1))) + ToUtf8(letters.substr(1));
    }
  }
  return words;
}

std::string WrittenSentence(const Strings& words) {
  const std::string text = Join(InSentenceCase(WithPlainMarks(words)), " ");
  return text.empty() || text.find_last_of(kStops) == text.size() - 1 ? text : text + ".";
}

std::string WrittenLike(const Strings& words, const std::string& model) {
  // So far may the two sentences get out of step.
  constexpr int kReach = 3;
  const Strings plain = PlainSpellings(words), tokens = SplitWords(model);
  std::vector<Strings> spoken;
  for (const std::string& token : tokens) spoken.push_back(PlainSpellings(CleanWords({token}, {})));

  Strings written;
  for (int word = 0, next = 0, skipped = 0; word < Size(words);) {
    const auto is_here = [&](const Strings& said) {
      return !said.empty() && Size(said) <= Size(plain) - word &&
             std::equal(said.begin(), said.end(), plain.begin() + word);
    };
    const auto last = spoken.begin() + std::min(Size(spoken), next + skipped + kReach);
    const auto found = std::find_if(spoken.begin() + next, last, is_here);
    const int token = static_cast<int>(found - spoken.begin());
    if (found == last) {
      const std::string& own = words[word++];
      written.push_back(own == ToUpper(own) ? ToLower(own) : own);
      ++skipped;
      continue;
    }
    // A capital or a mark may be there only for the first or last place.
    const std::string& text = tokens[token];
    written.push_back(token == 0 && word > 0 ? ToLower(text) : text);
    if (token + 1 == Size(tokens)) written.back() = WithoutMarks(written.back());
    word += Size(*found);
    next = token + 1;
    skipped = 0;
  }
  if (written.empty()) return "";
  const bool has_stop = !model.empty() && model.find_last_of(kStops) == model.size() - 1;
  written.back() = WithoutMarks(written.back()) + (has_stop ? model.back() : '.');
  return WrittenSentence(written);
}

std::string WithDigits(const std::string& text) {
  const Strings tokens = SplitWords(text);
  Strings written;
  for (std::size_t first = 0; first < tokens.size();) {
    Strings number;
    std::string marks;
    while (marks.empty() && first + number.size() < tokens.size()) {
      const std::string& token = tokens[first + number.size()];
      const std::string word = WithoutMarks(token);
      if (NumberValues().count(FoldCase(word)) == 0) break;
      number.push_back(FoldCase(word));
      marks = token.substr(word.size());
    }
    const std::size_t end = first + std::max<std::size_t>(number.size(), 1);
    if (const std::string digits = number.empty() ? "" : DigitsFor(number); !digits.empty()) {
      written.push_back(digits + marks);
    } else {
      written.insert(written.end(), &tokens[first], tokens.data() + end);
    }
    first = end;
  }
  return Join(written, " ");
}

}  // namespace meant
