// One matrix as Kaldi stores it. For whole files, see corpus/kaldi_archive.h.
#pragma once

#include <cstddef>
#include <string>

#include "meant/base/byte_stream.h"
#include "meant/base/matrix.h"
#include "meant/base/text_reader.h"

namespace meant {

enum class KaldiForm {
  /// With enough digits to read back the same values.
  kText,
  kBinary,
  /// "CM", Kaldi's usual form for features: a byte a value, between its column's quartiles.
  kCompressed,
  /// "CM2" and "CM3": spread evenly over the range of the whole matrix.
  kTwoBytes,
  kOneByte,
};

/// Throws InputError if a compressed form is asked for and a value is not finite.
std::string EncodeKaldiMatrix(const Matrix& matrix, KaldiForm form);

/// Reads any form. Doubles become floats, and a vector becomes one row. Values may be infinite, as
/// the log of 0 is, but never NaN. Throws InputError.
Matrix ReadKaldiMatrix(ByteStream& in);

/// Reads the text form from a field of the present line on, and stops on the line that ends it.
Matrix ReadKaldiMatrix(TextReader& in, std::size_t field);

/// Whether `bytes` start as a matrix of any form does.
bool StartsKaldiMatrix(std::string_view bytes);

}  // namespace meant
