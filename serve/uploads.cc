#include "uploads.h"

#include <fmt/core.h>

#include <algorithm>

#include "meant/audio/stream.h"
#include "meant/base/process.h"
#include "meant/base/text.h"
#include "net/refusal.h"

namespace meant::serve {

void CheckDuration(std::size_t samples, int sample_rate) {
  constexpr int kHighestUsualRate = 48000;
  const int rate = std::min(sample_rate, kHighestUsualRate);
  if (samples <= std::size_t{60} * kLongestUploadMinutes * rate) return;
  throw Refusal(kTooLarge,
                fmt::format("the audio is longer than the limit of {} minutes{}",
                            kLongestUploadMinutes, rate < sample_rate ? " at 48 kHz" : ""),
                "file");
}

Audio ReadUpload(std::string_view bytes) {
  const Descriptor file = FileInMemory(bytes, "the upload");
  try {
    AudioStream stream(PathOf(file));
    Audio audio{{}, stream.sample_rate()};
    for (auto block = stream.Read(); !block.empty(); block = stream.Read()) {
      CheckDuration(audio.samples.size() + block.size(), audio.sample_rate);
      audio.samples.insert(audio.samples.end(), block.begin(), block.end());
    }
    return audio;
  } catch (const InputError& error) {
    std::string message = error.what();
    if (StartsWith(message, PathOf(file))) message.replace(0, PathOf(file).size(), "file");
    throw Refusal(kBadRequest, message, "file");
  }
}

Audio AtUnitScale(Audio audio) {
  for (float& sample : audio.samples) sample /= kFullScale;
  return audio;
}

}  // namespace meant::serve
