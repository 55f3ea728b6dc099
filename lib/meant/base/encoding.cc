#include "meant/base/encoding.h"

#include <utf8proc.h>

#include <array>
#include <optional>
#include <utility>

#include "meant/base/binary.h"
#include "meant/base/byte_stream.h"
#include "meant/base/error.h"
#include "meant/base/limits.h"
#include "meant/base/process.h"
#include "meant/base/text.h"

namespace meant {
namespace {

using namespace std::string_view_literals;

constexpr std::string_view kGzipMagic = "\x1F\x8B";

/// UTF-16 or UTF-32.
struct WideEncoding {
  std::size_t unit_size;
  bool big_endian;
};

std::optional<WideEncoding> DetectWideEncoding(std::string_view bytes) {
  if (StartsWith(bytes, "\xFF\xFE\0\0"sv)) return WideEncoding{4, false};
  if (StartsWith(bytes, "\0\0\xFE\xFF"sv)) return WideEncoding{4, true};
  if (StartsWith(bytes, "\xFF\xFE")) return WideEncoding{2, false};
  if (StartsWith(bytes, "\xFE\xFF")) return WideEncoding{2, true};
  // With no mark, UTF-16 shows itself by a zero in every other byte.
  const std::string_view start = bytes.substr(0, 1024);
  std::array<std::size_t, 2> zeros{};
  for (std::size_t i = 0; i < start.size(); ++i) zeros[i % 2] += start[i] == '\0' ? 1 : 0;
  for (const int side : {0, 1}) {
    if (zeros[side] > start.size() / 4 && zeros[1 - side] <= zeros[side] / 16) {
      return WideEncoding{2, side == 0};
    }
  }
  return std::nullopt;
}

std::string Narrow(std::string_view bytes, WideEncoding encoding, const std::string& file) {
  const auto require = [&](bool condition) {
    if (condition) return;
    throw InputError(file, "starts as UTF-" + std::to_string(8 * encoding.unit_size) +
                               " text, but is damaged or cut short; save it again as UTF-8");
  };
  const auto take_unit = [&] {
    require(bytes.size() >= encoding.unit_size);
    const std::string_view unit = bytes.substr(0, encoding.unit_size);
    bytes.remove_prefix(unit.size());
    return static_cast<char32_t>(encoding.big_endian ? BigEndian(unit) : LittleEndian(unit));
  };
  std::string text;
  while (!bytes.empty()) {
    char32_t code_point = take_unit();
    if (code_point >= 0xD800 && code_point < 0xDC00) {
      const char32_t low = take_unit();
      require(low >= 0xDC00 && low < 0xE000);
      code_point = 0x10000 + ((code_point - 0xD800) << 10) + (low - 0xDC00);
    }
    require(utf8proc_codepoint_valid(static_cast<utf8proc_int32_t>(code_point)));
    text += ToUtf8({&code_point, 1});
  }
  return text;
}

void RefuseOtherFormats(std::string_view bytes, const std::string& file) {
  static constexpr std::array<std::pair<std::string_view, const char*>, 7> kFormats{{
      {"PK\3\4", "a zip archive or an office document"},
      {"\xD0\xCF\x11\xE0", "an office document"},
      {"{\\rtf", "rich text (RTF)"},
      {"%PDF-", "a PDF document"},
      {"BZh91AY", "packed with bzip2"},
      {"\xFD\x37zXZ", "packed with xz"},
      {"\x28\xB5\x2F\xFD", "packed with zstd"},
  }};
  for (const auto& [magic, name] : kFormats) {
    if (StartsWith(bytes, magic)) {
      throw InputError(file, std::string("is ") + name + "; save it as plain text");
    }
  }
  if (bytes.find('\0') != std::string_view::npos) {
    throw InputError(file, "is not a text file: it holds zero bytes");
  }
}

std::u32string FromWindows1252(std::string_view bytes) {
  // Only these 32, from 0x80, differ from the code point of the same number.
  constexpr std::u32string_view kOwn = U"€\uFFFD‚ƒ„…†‡ˆ‰Š‹Œ\uFFFDŽ\uFFFD\uFFFD‘’“”•–—˜™š›œ\uFFFDžŸ";
  static_assert(kOwn.size() == 32);
  std::u32string code_points;
  for (const char c : bytes) {
    const char32_t byte = static_cast<unsigned char>(c);
    code_points += byte >= 0x80 && byte < 0xA0 ? kOwn[byte - 0x80] : byte;
  }
  return code_points;
}

/// One stray byte does not turn a line of UTF-8 into Windows-1252.
bool IsMostlyUtf8(std::string_view line) {
  if (IsUtf8(line)) return true;
  int evidence = 0;
  for (const char32_t c : ToCodePoints(line)) {
    if (c >= 0x80) evidence += c == U'\uFFFD' ? -1 : 1;
  }
  return evidence > 0;
}

utf8proc_category_t Category(char32_t c) {
  return utf8proc_category(static_cast<utf8proc_int32_t>(c));
}
bool IsUpper(char32_t c) { return Category(c) == UTF8PROC_CATEGORY_LU; }
bool IsLower(char32_t c) { return Category(c) == UTF8PROC_CATEGORY_LL; }

/// Whether text in Windows-1252 could be what somebody typed. Other scripts show as words of
/// nothing but accented letters, and other Latin code pages as signs or capitals among letters.
bool LooksWestern(const std::u32string& text) {
  constexpr std::u32string_view kAfterLetters = U"‘’“”–—…´·«»°²®™©€£ºª\u00A0\u00AD";
  constexpr int kLongestAccentedWord = 2;
  int accented = 0;
  int plain = 0;
  char32_t before = U' ';
  for (const char32_t c : text + U' ') {
    const bool letter = IsUpper(c) || IsLower(c);
    const bool misplaced = letter ? IsUpper(c) || c == U'ƒ' : kAfterLetters.find(c) == text.npos;
    if (c == U'\uFFFD') return false;
    if (c >= 0x80 && misplaced && (IsLower(before) || (IsUpper(before) && !letter))) return false;
    if (letter) {
      ++(c >= 0x80 ? accented : plain);
    } else {
      if (plain == 0 && accented > kLongestAccentedWord) return false;
      accented = plain = 0;
    }
    before = c;
  }
  return true;
}

bool IsSpace(char32_t c) {
  const auto category = Category(c);
  return category == UTF8PROC_CATEGORY_ZS || category == UTF8PROC_CATEGORY_ZL ||
         category == UTF8PROC_CATEGORY_ZP || (category == UTF8PROC_CATEGORY_CC && c != U'\t');
}

/// The zero-width joiners are kept, because some scripts spell with them.
bool IsInvisible(char32_t c) {
  return Category(c) == UTF8PROC_CATEGORY_CF && c != 0x200C && c != 0x200D;
}

/// Such as `grep --color` and the cursor keys leave.
std::string WithoutTerminalCodes(std::string_view line) {
  std::string plain;
  for (std::size_t start; (start = line.find("\x1B[")) != line.npos;) {
    const std::size_t last = line.find_first_not_of("0123456789;", start + 2);
    const bool is_code = last != line.npos && line[last] >= '@' && line[last] <= '~';
    plain += line.substr(0, is_code ? start : start + 2);
    line.remove_prefix(is_code ? last + 1 : start + 2);
  }
  return plain += line;
}

}  // namespace

std::string TakeText(ByteStream& in) {
  const std::string_view start = in.Peek(kLongestLine + 1);
  if (!StartsWith(start, kGzipMagic) && !DetectWideEncoding(start)) {
    RefuseOtherFormats(start, in.path());
  }
  if (start.size() > kLongestLine && start.find('\n') == start.npos &&
      start.find('\r') == start.npos) {
    throw InputError(in.path() + ":1", kLongLineMessage);
  }
  return in.TakeRest();
}

std::string UnpackText(std::string bytes, const std::string& file) {
  if (StartsWith(bytes, kGzipMagic)) bytes = ByteStream(FileInMemory(bytes, file), file).TakeRest();
  if (const auto encoding = DetectWideEncoding(bytes)) bytes = Narrow(bytes, *encoding, file);
  RefuseOtherFormats(bytes, file);
  return bytes;
}

LineEncoding JudgeEncoding(std::string_view line) {
  if (IsMostlyUtf8(line)) return LineEncoding::kUtf8;
  return LooksWestern(FromWindows1252(line)) ? LineEncoding::kWindows1252
                                             : LineEncoding::kOtherCodePage;
}

std::string CleanLine(std::string_view line) {
  constexpr std::string_view kByteOrderMark = "\xEF\xBB\xBF";
  if (StartsWith(line, kByteOrderMark)) line.remove_prefix(kByteOrderMark.size());
  const std::string plain = WithoutTerminalCodes(line);
  std::u32string kept;
  for (const char32_t c : IsMostlyUtf8(plain) ? ToCodePoints(plain) : FromWindows1252(plain)) {
    if (!IsInvisible(c)) kept += IsSpace(c) ? U' ' : c;
  }
  return ComposeAccents(ToUtf8(kept));
}

}  // namespace meant
