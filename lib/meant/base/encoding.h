// From the bytes that editors save to the one form of text that the library works with.
#pragma once

#include <string>
#include <string_view>

namespace meant {

class ByteStream;

/// The rest of a stream, for UnpackText. What is plainly not text is refused by its first bytes.
std::string TakeText(ByteStream& in);

/// Unpacks gzip, and gives UTF-8. Throws InputError, naming `file`, if the bytes are damaged or are
/// not plain text.
std::string UnpackText(std::string bytes, const std::string& file);

/// UTF-8 with composed accents, plain spaces for all other kinds, and no byte-order marks or other
/// invisible marks.
std::string CleanLine(std::string_view line);

}  // namespace meant
