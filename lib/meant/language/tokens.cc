#include "meant/language/tokens.h"

#include <unicode/uchar.h>

#include "meant/base/text.h"
#include "meant/language/locale.h"

namespace meant {
namespace {

using Text = std::u32string_view;

constexpr Text kStops = U".?!。？！؟।۔։።။។";
constexpr Text kPauses = U",;:、，；：،؛";

bool IsStop(char32_t c) { return kStops.find(c) != Text::npos; }
bool IsPause(char32_t c) { return kPauses.find(c) != Text::npos; }

bool IsAlphanumeric(char32_t c) { return u_isalnum(static_cast<UChar32>(c)) != 0; }

/// By its last letter or digit.
bool EndsUnspaced(Text text) {
  while (!text.empty() && !IsAlphanumeric(text.back())) text.remove_suffix(1);
  return !text.empty() && IsUnspaced(text.back());
}

}  // namespace

std::vector<std::string> SplitTokens(const std::string& text) {
  std::vector<std::string> tokens;
  for (const std::string& word : SplitWords(text)) {
    if (!tokens.empty() && word.find_first_not_of("?!:;") == word.npos) {
      tokens.back() += ' ' + word;
      continue;
    }
    std::u32string token;
    for (const char32_t c : ToCodePoints(word)) {
      if (!token.empty() && (IsUnspaced(c) || (IsAlphanumeric(c) && EndsUnspaced(token)))) {
        tokens.push_back(ToUtf8(token));
        token.clear();
      }
      token += c;
    }
    tokens.push_back(ToUtf8(token));
  }
  return tokens;
}

std::string JoinTokens(const std::vector<std::string>& tokens) {
  std::string text;
  bool is_open = false;
  for (const std::string& token : tokens) {
    const bool is_unspaced = !IsAscii(token) && EndsUnspaced(ToCodePoints(token));
    text += is_open && !is_unspaced ? ' ' + token : token;
    is_open = !is_unspaced;
  }
  return text;
}

std::string WithoutMarks(const std::string& token) {
  std::u32string text = ToCodePoints(token);
  const std::size_t size = text.size();
  while (!text.empty() && (IsStop(text.back()) || IsPause(text.back()))) text.pop_back();
  if (text.size() < size && !text.empty() && text.back() == U' ') text.pop_back();
  return text.size() == size ? token : ToUtf8(text);
}

std::string MarksAfter(const std::string& token) {
  return token.substr(std::min(WithoutMarks(token).size(), token.size()));
}

std::string OpeningOf(const std::string& text) {
  return StartsWith(text, "¿") ? "¿" : StartsWith(text, "¡") ? "¡" : "";
}

bool EndsWithStop(const std::string& text) {
  return !text.empty() && IsStop(ToCodePoints(text).back());
}

}  // namespace meant
