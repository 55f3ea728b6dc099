// The sound that clients send, and its limits.
#pragma once

#include <string_view>

#include "meant/audio/audio.h"

namespace meant::serve {

/// OpenAI's limit.
constexpr std::size_t kLargestUpload = 25 << 20;
constexpr int kLongestUploadMinutes = 10;

/// Throws Refusal if so many samples are over the limit.
void CheckDuration(std::size_t samples, int sample_rate);

/// A file of any format that ReadAudio takes. Throws Refusal.
Audio ReadUpload(std::string_view bytes);

/// From the 16-bit scale to that of the installed API.
Audio AtUnitScale(Audio audio);

}  // namespace meant::serve
