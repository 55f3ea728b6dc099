// HTK's parameter files: a header of 12 bytes, then the frames.
#pragma once

#include <string>

#include "meant/base/byte_stream.h"
#include "meant/base/matrix.h"

namespace meant {

/// The format has no magic number, so this goes by whether the header makes sense.
bool StartsHtkFeatures(ByteStream& in);

/// Reads features of any kind and either byte order, compressed or not, with the columns as they
/// are stored. A checksum is passed over. Throws InputError, also for waveforms and VQ indices.
Matrix ReadHtkFeatures(ByteStream& in);

/// A file of kind USER, or USER_C with two bytes a value, with a frame every 10 ms.
/// Throws InputError if the format cannot hold the matrix.
std::string FormatHtkFeatures(const Matrix& features, bool compressed);

}  // namespace meant
