#include "meant/language/foreign_text.h"

// CLD2's header uses FILE without including this.
#include <cstdio>
//
#include <cld2/public/compact_lang_det.h>
#include <cld2/public/encodings.h>

#include <algorithm>
#include <array>

#include "meant/base/span.h"
#include "meant/base/text.h"
#include "meant/language/transcripts.h"

namespace meant {
namespace {

/// Only if it is sure. `expected` wins wherever two languages are much alike.
std::optional<Locale> LanguageOf(const std::string& text, const Locale& expected) {
  constexpr int kMostOfIt = 80;
  const std::string code = expected.code();
  const CLD2::CLDHints hints{expected.is_english() ? nullptr : code.c_str(), nullptr,
                             CLD2::UNKNOWN_ENCODING, CLD2::UNKNOWN_LANGUAGE};
  std::array<CLD2::Language, 3> languages{};
  std::array<int, 3> percents{};
  std::array<double, 3> scores{};
  int bytes = 0, valid_bytes = 0;
  bool is_sure = false;
  CLD2::ExtDetectLanguageSummaryCheckUTF8(text.c_str(), Size(text), /*is_plain_text=*/true, &hints,
                                          0, languages.data(), percents.data(), scores.data(),
                                          nullptr, &bytes, &is_sure, &valid_bytes);
  if (!is_sure || percents[0] < kMostOfIt) return std::nullopt;
  // It has Hebrew's old code.
  return Locale::Find(ReplaceAll(CLD2::LanguageCode(languages[0]), "iw", "he"));
}

bool AreMuchAlike(const Locale& a, const Locale& b) {
  constexpr std::array kGroups{"id ms", "bs hr sr", "da nb nn no", "cs sk",
                               "gl pt", "fil tl",   "yue zh"};
  return a == b || !Every(kGroups, [&](const char* group) {
           return !IsAmong(a.code(), group) || !IsAmong(b.code(), group);
         });
}

}  // namespace

std::vector<std::string> TextOf(const std::vector<Recording>& recordings) {
  std::vector<std::string> tokens;
  for (const Recording& each : recordings)
    tokens.insert(tokens.end(), each.words.begin(), each.words.end());
  return tokens;
}

std::string ForeignTextFault(const std::vector<std::string>& tokens, const Lexicon& lexicon) {
  constexpr int kEnoughTokens = 2000;
  const std::vector<std::string> some(tokens.begin(),
                                      tokens.begin() + std::min(Size(tokens), kEnoughTokens));
  const std::vector<std::string> words = CleanWords(some, lexicon);
  const auto known = std::count_if(words.begin(), words.end(), [&](const std::string& word) {
    return lexicon.Find(word).has_value();
  });
  // An English dictionary has half of the words of many a Spanish or French text.
  if (5 * known >= 4 * Size(words)) return "";
  const std::optional<Locale> found = LanguageOf(Join(some, " "), lexicon.locale());
  if (!found || AreMuchAlike(*found, lexicon.locale())) return "";
  return "is in " + found->name() + ", and not in " + lexicon.locale().name() +
         "; give --language " + found->code();
}

}  // namespace meant
