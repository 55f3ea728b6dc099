#include "meant/base/text.h"

#include <utf8proc.h>

#include <algorithm>
#include <array>
#include <cmath>
#include <cstdlib>
#include <memory>

#include "meant/base/span.h"

namespace meant {
namespace {

constexpr std::string_view kBlanks = " \t";

const utf8proc_uint8_t* Bytes(std::string_view text) {
  return reinterpret_cast<const utf8proc_uint8_t*>(text.data());
}

/// Takes one character off the front, or one byte if the text is not UTF-8 there, giving -1.
utf8proc_int32_t TakeCodePoint(std::string_view& text) {
  utf8proc_int32_t code_point = -1;
  const auto size =
      utf8proc_iterate(Bytes(text), static_cast<utf8proc_ssize_t>(text.size()), &code_point);
  text.remove_prefix(size > 0 ? size : 1);
  return code_point;
}

/// Form NFC after `steps`. Text that is not UTF-8 comes back as it was.
std::string Normalize(std::string_view text, int steps) {
  utf8proc_uint8_t* result = nullptr;
  const auto size =
      utf8proc_map(Bytes(text), static_cast<utf8proc_ssize_t>(text.size()), &result,
                   static_cast<utf8proc_option_t>(steps | UTF8PROC_STABLE | UTF8PROC_COMPOSE));
  const std::unique_ptr<utf8proc_uint8_t, decltype(&std::free)> owner(result, &std::free);
  return size < 0 ? std::string(text) : std::string(reinterpret_cast<const char*>(result), size);
}

/// Moves the 26 letters that start at `from` to those that start at `to`.
std::string ShiftLetters(std::string_view text, char from, char to) {
  std::string shifted(text);
  for (char& c : shifted) {
    if (c >= from && c < from + 26) c = static_cast<char>(c - from + to);
  }
  return shifted;
}

std::string MapCodePoints(std::string_view text, utf8proc_int32_t (*map)(utf8proc_int32_t)) {
  std::u32string code_points = ToCodePoints(text);
  for (char32_t& c : code_points) c = map(static_cast<utf8proc_int32_t>(c));
  return ToUtf8(code_points);
}

template <typename Number>
std::optional<Number> Parse(std::string_view text) {
  if (StartsWith(text, "+") && !StartsWith(text, "+-")) text.remove_prefix(1);
  return ParseExactly<Number>(text);
}

}  // namespace

bool IsAscii(std::string_view text) {
  unsigned char bits = 0;
  for (const char c : text) bits |= static_cast<unsigned char>(c);
  return bits < 0x80;
}

bool IsUtf8(std::string_view text) {
  while (!text.empty()) {
    if (TakeCodePoint(text) < 0) return false;
  }
  return true;
}

std::u32string ToCodePoints(std::string_view text) {
  std::u32string code_points;
  while (!text.empty()) {
    const utf8proc_int32_t code_point = TakeCodePoint(text);
    code_points += code_point < 0 ? U'\uFFFD' : static_cast<char32_t>(code_point);
  }
  return code_points;
}

std::string ToUtf8(std::u32string_view code_points) {
  std::string text;
  for (const char32_t code_point : code_points) {
    std::array<utf8proc_uint8_t, 4> bytes{};
    const auto size = utf8proc_encode_char(static_cast<utf8proc_int32_t>(code_point), bytes.data());
    text.append(reinterpret_cast<const char*>(bytes.data()), size);
  }
  return text;
}

std::string FoldCase(std::string_view text) {
  return IsAscii(text) ? ShiftLetters(text, 'A', 'a') : Normalize(text, UTF8PROC_CASEFOLD);
}

std::string ToUpper(std::string_view text) {
  return IsAscii(text) ? ShiftLetters(text, 'a', 'A') : MapCodePoints(text, utf8proc_toupper);
}

std::string ToLower(std::string_view text) {
  return IsAscii(text) ? ShiftLetters(text, 'A', 'a') : MapCodePoints(text, utf8proc_tolower);
}

std::string ComposeAccents(std::string_view text) { return Normalize(text, 0); }

std::string RemoveAccents(std::string_view text) { return Normalize(text, UTF8PROC_STRIPMARK); }

bool HasLetter(std::string_view text) {
  return !Every(ToCodePoints(text), [](char32_t c) {
    const auto category = utf8proc_category(static_cast<utf8proc_int32_t>(c));
    return category < UTF8PROC_CATEGORY_LU || category > UTF8PROC_CATEGORY_LO;
  });
}

bool IsAmong(std::string_view word, std::string_view list) {
  for (std::size_t end = 0; !list.empty(); list.remove_prefix(std::min(end + 1, list.size()))) {
    end = std::min(list.find(' '), list.size());
    if (list.substr(0, end) == word) return true;
  }
  return false;
}

std::string ExtensionOf(std::string_view path) {
  path.remove_prefix(path.rfind('/') + 1);
  const std::size_t dot = path.rfind('.');
  return dot == path.npos || dot == 0 ? "" : FoldCase(path.substr(dot));
}

std::string ReplaceAll(std::string_view text, std::string_view part, std::string_view with) {
  std::string result;
  for (std::size_t at; (at = text.find(part)) != text.npos; text.remove_prefix(at + part.size()))
    result.append(text.substr(0, at)).append(with);
  return result.append(text);
}

bool IsDigits(std::string_view text) {
  return !text.empty() &&
         std::all_of(text.begin(), text.end(), [](char c) { return c >= '0' && c <= '9'; });
}

std::string_view Trim(std::string_view text) {
  text.remove_prefix(std::min(text.find_first_not_of(kBlanks), text.size()));
  return text.substr(0, text.find_last_not_of(kBlanks) + 1);
}

std::vector<std::string> SplitWords(std::string_view text) {
  std::vector<std::string> words;
  while (!(text = Trim(text)).empty()) {
    words.emplace_back(text.substr(0, text.find_first_of(kBlanks)));
    text.remove_prefix(words.back().size());
  }
  return words;
}

std::string Join(const std::vector<std::string>& words, std::string_view separator) {
  std::string text;
  for (std::size_t i = 0; i < words.size(); ++i) {
    if (i > 0) text += separator;
    text += words[i];
  }
  return text;
}

std::optional<double> ParseDouble(std::string_view text) {
  const std::optional<double> value = Parse<double>(text);
  return value && std::isnan(*value) ? std::nullopt : value;
}

std::optional<int> ParseInt(std::string_view text) { return Parse<int>(text); }

std::string Quoted(std::string_view text) {
  constexpr std::size_t kLongest = 80;
  const std::u32string start = ToCodePoints(text.substr(0, 4 * (kLongest + 1)));
  return '"' + ToUtf8(start.substr(0, kLongest)) + (start.size() > kLongest ? "...\"" : "\"");
}

std::string Counted(std::size_t count, const std::string& noun) {
  return std::to_string(count) + " " + noun + (count == 1 ? "" : "s");
}

std::string FirstFew(const std::vector<std::string>& names, std::size_t shown) {
  if (names.size() <= shown) return Join(names, ", ");
  return Join({names.begin(), names.begin() + shown}, ", ") + " and " +
         std::to_string(names.size() - shown) + " more";
}

}  // namespace meant
