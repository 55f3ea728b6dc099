// NumPy's .npy files.
#pragma once

#include <string_view>

#include "meant/base/byte_stream.h"
#include "meant/base/matrix.h"

namespace meant {

constexpr std::string_view kNpyMagic = "\x93NUMPY";

/// Reads a matrix of 16, 32 or 64-bit floats, in either byte order and either layout. Axes of
/// length 1 beyond two are dropped, as a batch of one has. Throws InputError for any other array.
Matrix ReadNpy(ByteStream& in);

}  // namespace meant
