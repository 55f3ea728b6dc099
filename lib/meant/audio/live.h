// Audio that is still being spoken, as from `arecord | meant transcribe -`.
#pragma once

#include <string>

#include "meant/audio/stream.h"
#include "meant/base/files.h"

namespace meant {

/// Reads a WAV stream; or else, if `raw_sample_rate` is not 0, one channel of 16-bit little-endian
/// samples with no header. The stream's Read gives whatever has arrived, and waits only when
/// nothing has. It runs until `input` ends, however long the header said that it would be.
/// Waits for the header, and throws InputError, naming `name`, if it is not one of those.
AudioStream OpenLiveAudio(Descriptor input, const std::string& name, int raw_sample_rate = 0,
                          bool noise_reference = false);

}  // namespace meant
