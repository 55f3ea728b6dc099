#pragma once

#include <memory>
#include <string>

#include "meant/audio/decoder.h"

namespace meant {

/// One channel, at 16 kHz or less, from a decoder whose first channel is the speaker's microphone
/// and whose second hears only the noise. The noise may reach the first from 1 ms earlier to 3 ms
/// later than the second. Throws InputError, naming `path`, unless there are just two channels.
std::unique_ptr<AudioDecoder> CancelNoise(std::unique_ptr<AudioDecoder> stereo,
                                          const std::string& path);

}  // namespace meant
