#include "meant/score/normaliser.h"

#include <algorithm>
#include <array>
#include <map>
#include <set>

#include "meant/base/edit_alignment.h"
#include "meant/base/text.h"
#include "meant/language/transcripts.h"
#include "meant/score/error_counts.h"

namespace meant {
namespace {

using Words = std::vector<std::string>;

/// The other ways to write one English word, which is in capitals.
std::vector<Words> LongerFormsOf(const std::string& word) {
  static const std::multimap<std::string, std::string> kWhole{
      {"CAN'T", "CANNOT"},   {"CAN'T", "CAN NOT"},     {"CANNOT", "CAN NOT"},
      {"WON'T", "WILL NOT"}, {"SHAN'T", "SHALL NOT"},  {"LET'S", "LET US"},
      {"OK", "OKAY"},        {"ALRIGHT", "ALL RIGHT"}, {"MR", "MISTER"},
      {"MRS", "MISSUS"},     {"DR", "DOCTOR"},         {"PERCENT", "PER CENT"}};
  constexpr std::array<std::pair<std::string_view, const char*>, 7> kEndings{{{"N'T", "NOT"},
                                                                              {"'RE", "ARE"},
                                                                              {"'VE", "HAVE"},
                                                                              {"'LL", "WILL"},
                                                                              {"'M", "AM"},
                                                                              {"'D", "WOULD HAD"},
                                                                              {"'S", "IS HAS"}}};
  std::vector<Words> forms;
  for (auto [each, end] = kWhole.equal_range(word); each != end; ++each)
    forms.push_back(SplitWords(each->second));
  for (const auto& [ending, longer] : kEndings) {
    if (!EndsWith(word, ending)) continue;
    const std::string stem = word.substr(0, word.size() - ending.size());
    // After a noun it may be a possessive.
    if (ending == "'S" && !IsAmong(stem, "HE SHE IT THAT THERE HERE WHAT WHO WHERE WHEN HOW"))
      continue;
    for (const std::string& second : SplitWords(longer)) forms.push_back({stem, second});
  }
  return forms;
}

std::vector<Words> OtherFormsOf(const std::string& word, const Locale& locale) {
  constexpr std::size_t kLongestInitialism = 6;
  std::vector<Words> forms = locale.is_english() ? LongerFormsOf(word) : std::vector<Words>();
  const std::u32string letters = ToCodePoints(word);
  if (letters.size() > 1 && letters.size() <= kLongestInitialism)
    forms.push_back(MapEach(letters, [](char32_t c) { return ToUtf8({&c, 1}); }));
  return forms;
}

/// Replaces each `from` by `to`, wherever that saves errors.
void Rewrite(const Words& from, const Words& to, const Words& reference, Words& hypothesis) {
  if (std::search(reference.begin(), reference.end(), to.begin(), to.end()) == reference.end())
    return;
  for (int at = 0; at + Size(from) <= Size(hypothesis); ++at) {
    if (!std::equal(from.begin(), from.end(), hypothesis.begin() + at)) continue;
    Words other = hypothesis;
    other.insert(other.erase(other.begin() + at, other.begin() + at + Size(from)), to.begin(),
                 to.end());
    if (CountErrors(reference, other).errors() < CountErrors(reference, hypothesis).errors())
      hypothesis = std::move(other);
  }
}

bool SoundAlike(const std::string& a, const std::string& b, const Lexicon& dictionary) {
  const std::vector<Pronunciation> others = WaysToSay(b, dictionary);
  return !Every(WaysToSay(a, dictionary), [&](const Pronunciation& way) {
    return Every(others, [&](const Pronunciation& other) { return way.phones != other.phones; });
  });
}

}  // namespace

Words WrittenAsIn(const Words& reference, Words hypothesis, const Locale& locale,
                  const Lexicon* homophones) {
  for (const std::string& word : std::set(reference.begin(), reference.end())) {
    for (const Words& form : OtherFormsOf(word, locale))
      Rewrite(form, {word}, reference, hypothesis);
  }
  for (const std::string& word : std::set(hypothesis.begin(), hypothesis.end())) {
    for (const Words& form : OtherFormsOf(word, locale))
      Rewrite({word}, form, reference, hypothesis);
  }
  if (homophones == nullptr) return hypothesis;
  for (const Edit& edit : AlignWords(reference, hypothesis)) {
    if (edit.is_insertion() || edit.is_deletion()) continue;
    std::string& heard = hypothesis[edit.hypothesis];
    const std::string& said = reference[edit.reference];
    if (heard != said && SoundAlike(heard, said, *homophones)) heard = said;
  }
  return hypothesis;
}

}  // namespace meant
