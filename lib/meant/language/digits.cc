#include "meant/language/digits.h"

#include <algorithm>
#include <map>
#include <utility>

#include "meant/base/span.h"
#include "meant/base/text.h"
#include "meant/language/numbers.h"
#include "meant/language/written.h"

namespace meant {
namespace {

constexpr long kHundred = 100;

/// The value of each word that NumberWords uses for whole numbers.
const std::map<std::string, long>& CardinalValues() {
  static const auto values = [] {
    std::map<std::string, long> all{
        {"hundred", kHundred}, {"thousand", 1000}, {"million", 1000000}};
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

bool IsScale(const std::string& word) {
  return IsAmong(word, "hundred thousand million billion trillion");
}

/// Of a hyphenated word, the first part tells.
bool IsCardinal(const std::string& word) {
  return CardinalValues().count(word.substr(0, word.find('-'))) > 0 || IsScale(word);
}

/// An ordinal or a fraction.
bool EndsNumber(const std::string& word) {
  const std::string one = EndsWith(word, "s") ? word.substr(0, word.size() - 1) : word;
  return IsAmong(word, "first second") ||
         IsAmong(one, "third fifth eighth ninth twelfth half quarter") || EndsWith(one, "tieth") ||
         (EndsWith(one, "th") && IsCardinal(one.substr(0, one.size() - 2)));
}

/// How many words from `first` on add to a number that has reached `last`.
int LengthOfNextPart(const std::string& last, const std::vector<std::string>& words, int first) {
  const auto at = [&](int offset) {
    return first + offset < Size(words) ? words[first + offset] : "";
  };
  const auto is_numeral = [](const std::string& word) {
    return IsCardinal(word) || EndsNumber(word);
  };
  if (is_numeral(at(0)) || at(0) == "oh") return 1;
  if ((at(0) == "point" || (at(0) == "and" && IsScale(last))) && is_numeral(at(1))) return 2;
  return at(0) == "and" && at(1) == "a" && EndsNumber(at(2)) ? 3 : 0;
}

/// The digits that are read as just these words; or "".
std::string DigitsFor(std::vector<std::string> words) {
  constexpr long kLargestInWords = 12, kTooLarge = 1'000'000'000;
  constexpr std::size_t kLeastRun = 3;
  words.erase(std::remove(words.begin(), words.end(), "and"), words.end());
  std::string run;
  long total = 0, group = 0;
  for (const std::string& word : words) {
    const auto found = CardinalValues().find(word);
    if (found == CardinalValues().end()) return "";
    const long value = found->second;
    run += std::to_string(value);
    group = std::min(value >= kHundred ? group * value : group + value, kTooLarge);
    if (value > kHundred) total += std::exchange(group, 0);
  }
  if (run.size() == words.size()) return run.size() >= kLeastRun ? run : "";
  const std::string number = std::to_string(total + group);
  return total + group > kLargestInWords && NumberWords(number) == words ? number : "";
}

}  // namespace

std::vector<bool> ContinuesNumber(const std::vector<std::string>& words) {
  const std::vector<std::string> folded = MapEach(words, FoldCase);
  std::vector<bool> continues(words.size());
  for (int next = 0; next < Size(words);) {
    if (!IsCardinal(folded[next++])) continue;
    while (const int length = LengthOfNextPart(folded[next - 1], folded, next)) {
      std::fill_n(continues.begin() + next, length, true);
      next += length;
    }
  }
  return continues;
}

std::string WithDigits(const std::string& text) {
  const std::vector<std::string> tokens = SplitWords(text), words = MapEach(tokens, WithoutMarks);
  const std::vector<bool> continues = ContinuesNumber(words);
  std::vector<std::string> written;
  for (int first = 0, end = 1; first < Size(tokens); first = end++) {
    while (end < Size(tokens) && continues[end] && words[end - 1] == tokens[end - 1]) ++end;
    const std::string digits = DigitsFor(MapEach(Span(&words[first], end - first), FoldCase));
    if (digits.empty()) {
      written.insert(written.end(), tokens.begin() + first, tokens.begin() + end);
    } else {
      written.push_back(digits + MarksAfter(tokens[end - 1]));
    }
  }
  return Join(written, " ");
}

}  // namespace meant
