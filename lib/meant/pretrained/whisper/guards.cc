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

}  // namespace

AllowedTokens::AllowedTokens(const WhisperConfig& config, const Tokeniser& tokeniser)
    : later_(config.sizes.vocabulary) {
  for (int token = 0; token < config.special.end; ++token) {
    const std::string_view bytes = tokeniser.Bytes(token);
    later_[token] = !bytes.empty() && std::all_of(bytes.begin(), bytes.end(), IsOfEnglishSpeech);
  }
  for (const int token : config.suppressed) later_[token] = false;
  first_ = later_;
  for (const int token : config.suppressed_at_start) first_[token] = false;
}

int MostTokens(double seconds) {
  // Fast talk has six tokens a second, and so have dictated digits with a comma after each.
  constexpr int kLeast = 8;
  constexpr double kPerSecond = 7;
  return kLeast + static_cast<int>(kPerSecond * seconds);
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
