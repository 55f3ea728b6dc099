// From the bytes that editors save to the one form of text that the library works with.
#pragma once

#include <string>
#include <string_view>

namespace meant {

class ByteStream;

/// The rest of a stream, for UnpackText. What is plainly not text is refused by its first bytes.
std::string TakeText(ByteStream& in);

/// Unpacks gzip, and turns UTF-16 and UTF-32 into UTF-8. Other text comes back as it is.
/// Throws InputError, naming `file`, if the bytes are damaged or are not plain text.
std::string UnpackText(std::string bytes, const std::string& file);

/// Reads a line as UTF-8 if it mostly is, and otherwise as Windows-1252. Returns UTF-8 with
/// composed accents, plain spaces for all other kinds, and no byte-order marks or other invisible
/// marks.
std::string CleanLine(std::string_view line);

enum class LineEncoding {
  kUtf8,
  kWindows1252,
  /// Not UTF-8, and read as Windows-1252 it spells what no Western language does.
  kOtherCodePage,
};

LineEncoding JudgeEncoding(std::string_view line);

}  // namespace meant
