#include "meant/base/encoding.h"

#include <unicode/ucsdet.h>
#include <unicode/unistr.h>
#include <utf8proc.h>

#include <algorithm>
#include <array>
#include <utility>

#include "meant/base/byte_stream.h"
#include "meant/base/error.h"
#include "meant/base/limits.h"
#include "meant/base/process.h"
#include "meant/base/span.h"
#include "meant/base/text.h"

namespace meant {
namespace {

constexpr std::string_view kGzipMagic = "\x1F\x8B";
constexpr const char* kNotText = "is not a text file: it holds zero bytes";

/// UTF-16 of plain letters is well-formed UTF-8 too, but for its zeros.
bool NeedsDecoding(std::string_view bytes) {
  return !IsUtf8(bytes) || bytes.find('\0') != bytes.npos;
}

/// To UTF-8, from the encoding that ICU finds.
std::string Decode(std::string_view bytes) {
  if (!NeedsDecoding(bytes)) return std::string(bytes);
  UErrorCode status = U_ZERO_ERROR;
  const icu::LocalUCharsetDetectorPointer detector(ucsdet_open(&status));
  ucsdet_setText(detector.getAlias(), bytes.data(), Size(bytes), &status);
  const UCharsetMatch* match = ucsdet_detect(detector.getAlias(), &status);
  std::string text;
  return icu::UnicodeString(bytes.data(), Size(bytes),
                            match != nullptr ? ucsdet_getName(match, &status) : "UTF-8")
      .toUTF8String(text);
}

/// No one encoding would read all of such a file rightly.
bool IsPartlyUtf8(std::string_view bytes) {
  return bytes.find('\0') == bytes.npos && !StartsWith(bytes, "\xFF\xFE") &&
         !StartsWith(bytes, "\xFE\xFF") &&
         !Every(ToCodePoints(bytes), [](char32_t c) { return c < 0x80 || c == U'\uFFFD'; });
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
  constexpr std::size_t kEnough = 4096;
  if (Decode(bytes.substr(0, kEnough)).find('\0') != std::string::npos)
    throw InputError(file, kNotText);
}

utf8proc_category_t Category(char32_t c) {
  return utf8proc_category(static_cast<utf8proc_int32_t>(c));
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
  if (!StartsWith(start, kGzipMagic)) RefuseOtherFormats(start, in.path());
  if (start.size() > kLongestLine && start.find('\n') == start.npos &&
      start.find('\r') == start.npos) {
    throw InputError(in.path() + ":1", kLongLineMessage);
  }
  return in.TakeRest();
}

std::string UnpackText(std::string bytes, const std::string& file) {
  if (StartsWith(bytes, kGzipMagic)) bytes = ByteStream(FileInMemory(bytes, file), file).TakeRest();
  RefuseOtherFormats(bytes, file);
  if (!NeedsDecoding(bytes)) return bytes;
  std::string text = IsPartlyUtf8(bytes) ? ToUtf8(ToCodePoints(bytes)) : Decode(bytes);
  if (text.find('\0') != std::string::npos) throw InputError(file, kNotText);
  if (const std::size_t damage = text.find("\uFFFD"); damage != std::string::npos) {
    throw InputError(file + ':' + std::to_string(1 + std::count(text.data(), &text[damage], '\n')),
                     "a character is damaged, or in another encoding than the rest; retype it, and "
                     "save the file as UTF-8");
  }
  return text;
}

std::string CleanLine(std::string_view line) {
  const std::string plain = WithoutTerminalCodes(line);
  std::u32string kept;
  for (const char32_t c : ToCodePoints(IsUtf8(plain) ? plain : Decode(plain))) {
    if (!IsInvisible(c)) kept += IsSpace(c) ? U' ' : c;
  }
  return ComposeAccents(ToUtf8(kept));
}

}  // namespace meant
