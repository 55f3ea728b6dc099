// The sound that clients send, and its limits.
#pragma once

#include <string_view>

#include "meant/audio/audio.h"

namespace meant::serve {

/// OpenAI's limit.
constexpr std::size_t kLargestUpload = 25 << 20;
/// A WAV file of that size lasts 14 minutes at 16 kHz, and 27 at 8 kHz.
constexpr int kLongestUploadMinutes = 30;

/// Throws Refusal if so many samples are over the limit.
void CheckDuration(std::size_t samples, int sample_rate);

/// A file of any format that ReadAudio takes. Throws Refusal. The callback is AudioSource's.
Audio ReadUpload(std::string_view bytes, const std::function<void()>& on_broken_off = {});

}  // namespace meant::serve
