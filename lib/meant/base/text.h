// Small operations on UTF-8 text. None depends on the locale.
#pragma once

#include <charconv>
#include <cstddef>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

namespace meant {

bool IsAscii(std::string_view text);
bool IsUtf8(std::string_view text);
/// A byte that is not UTF-8 becomes U+FFFD.
std::u32string ToCodePoints(std::string_view text);
std::string ToUtf8(std::u32string_view code_points);

/// A key that is equal for texts that differ only in letter case. ASCII comes out in lower case.
std::string FoldCase(std::string_view text);
std::string ToUpper(std::string_view text);
std::string ToLower(std::string_view text);
/// Unicode's form NFC.
std::string ComposeAccents(std::string_view text);
std::string RemoveAccents(std::string_view text);

inline bool StartsWith(std::string_view text, std::string_view start) {
  return text.substr(0, start.size()) == start;
}
inline bool EndsWith(std::string_view text, std::string_view end) {
  return text.size() >= end.size() && text.substr(text.size() - end.size()) == end;
}
/// Whether `word` is one of those in `list`, which has spaces between them.
bool IsAmong(std::string_view word, std::string_view list);
/// Of a file's name, in lower case and with its dot; or "".
std::string ExtensionOf(std::string_view path);
std::string ReplaceAll(std::string_view text, std::string_view part, std::string_view with);
/// One or more of 0 to 9, and nothing else.
bool IsDigits(std::string_view text);

/// Whether any character is a letter, of any script.
bool HasLetter(std::string_view text);

/// Without the spaces and tabs at either end.
std::string_view Trim(std::string_view text);
/// Splits at runs of spaces and tabs.
std::vector<std::string> SplitWords(std::string_view text);
std::string Join(const std::vector<std::string>& words, std::string_view separator);

/// The whole text as std::from_chars reads it, which takes no plus sign.
template <typename Number, typename... Base>
std::optional<Number> ParseExactly(std::string_view text, Base... base) {
  Number number{};
  const auto [end, error] =
      std::from_chars(text.data(), text.data() + text.size(), number, base...);
  if (error != std::errc() || end != text.data() + text.size()) return std::nullopt;
  return number;
}
/// The whole text as a number. Infinity is one; NaN is not.
std::optional<double> ParseDouble(std::string_view text);
std::optional<int> ParseInt(std::string_view text);

/// In double quotes for a message, and shortened if it is very long.
std::string Quoted(std::string_view text);
/// "1 word" or "2 words".
std::string Counted(std::size_t count, const std::string& noun);
/// "a, b and 3 more".
std::string FirstFew(const std::vector<std::string>& names, std::size_t shown);

}  // namespace meant
