// MP3 and its kin, through libmpg123. libsndfile wraps that too, but lets it print, starts wrongly
// after a seek, and stops in silence at damage or at a length that it has guessed.
#pragma once

#include <memory>
#include <string>

#include "meant/audio/decoder.h"
#include "meant/base/files.h"

namespace meant {

/// Null if `file` holds no MPEG audio. Moves the file's position, and keeps a descriptor of its
/// own.
std::unique_ptr<AudioDecoder> OpenMpegDecoder(const Descriptor& file, const std::string& name);

}  // namespace meant
