#include "meant/pretrained/whisper/guards.h"

#include <algorithm>
#include <set>
#include <utility>

#include "meant/base/span.h"
#include "meant/base/text.h"

namespace meant::whisper {
namespace {

bool IsOfEnglishSpeech(char character) {
  // In UTF-8, what starts with a higher byte lies beyond Latin Extended-A.
  constexpr unsigned char kLastLatinLead = 0xc5;
  constexpr std::string_view kOfTags = "()[]{}<>*_#~|\\\x7f";
  const auto byte = static_cast<unsigned char>(character);
  return byte >= ' ' && byte <= kLastLatinLead && kOfTags.find(character) == std::string_view::npos;
}

constexpr std::u32string_view kOtherMarks = U"。？！，、：؟،؛।";

/// The bytes with which the language's letters and marks begin in UTF-8.
std::set<char> LeadBytesOf(const Locale& locale) {
  std::set<char> leads;
  for (char32_t c = 0x80; c <= 0xFFFF && !locale.is_english(); ++c) {
    if (locale.IsOwnLetter(c) ||
        (!locale.IsOfItsScript(U'a') && kOtherMarks.find(c) != std::u32string_view::npos))
      leads.insert(ToUtf8({&c, 1})[0]);
  }
  return leads;
}

/// A token may hold only a part of a character, which is then judged by its first byte.
bool IsOfSpeech(std::string_view bytes, const Locale& locale, const std::set<char>& leads) {
  if (Every(bytes, IsOfEnglishSpeech)) return true;
  return Every(bytes,
               [&](char byte) { return IsOfEnglishSpeech(byte) || leads.count(byte) > 0; }) &&
         Every(ToCodePoints(bytes), [&](char32_t c) {
           return c < 0x80 || c == U'\uFFFD' || locale.IsOfItsScript(c) ||
                  kOtherMarks.find(c) != std::u32string_view::npos;
         });
}

}  // namespace

AllowedTokens::AllowedTokens(const WhisperConfig& config, const Tokeniser& tokeniser,
                             const Locale& locale)
    : later_(config.sizes.vocabulary) {
  const std::set<char> leads = LeadBytesOf(locale);
  for (int token = 0; token < config.special.end; ++token) {
    const std::string_view bytes = tokeniser.Bytes(token);
    later_[token] = !bytes.empty() && IsOfSpeech(bytes, locale, leads);
  }
  for (const int token : config.suppressed) later_[token] = false;
  first_ = later_;
  for (const int token : config.suppressed_at_start) first_[token] = false;
}

int MostTokens(double seconds, const Locale& locale) {
  // Fast English has six tokens a second, and so have dictated digits with a comma after each.
  // Other languages have shorter tokens, and a rare script takes several for one letter.
  constexpr int kLeast = 8;
  const bool is_common =
      locale.IsOfItsScript(U'a') || locale.IsOfItsScript(U'я') || locale.IsOfItsScript(U'一');
  const double per_second = locale.is_english() ? 7 : is_common ? 12 : 45;
  return kLeast + static_cast<int>(per_second * seconds);
}

void AppendBareWords(std::string_view token, std::string& words) {
  for (const char c : token) {
    const bool in_word = !words.empty() && words.back() != ' ';
    if (c >= 'A' && c <= 'Z') {
      words += static_cast<char>(c - 'A' + 'a');
    } else if ((c >= 'a' && c <= 'z') || (c >= '0' && c <= '9') || (c & 0x80) != 0 ||
               (c == '\'' && in_word)) {
      words += c;
    } else if (in_word) {
      words += ' ';
    }
  }
}

int CountFreshWords(std::string_view words) {
  std::set<std::pair<std::string, std::string>> pairs;
  std::string before;
  for (const std::string& word : SplitWords(words)) {
    pairs.emplace(std::exchange(before, word), word);
  }
  return Size(pairs);
}

}  // namespace meant::whisper
