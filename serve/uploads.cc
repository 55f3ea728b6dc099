#include "uploads.h"

#include <fmt/core.h>

#include <algorithm>

#include "meant/audio/stream.h"
#include "meant/base/process.h"
#include "meant/base/text.h"
#include "meant/hmm/default_models.h"
#include "net/refusal.h"

namespace meant::serve {

void CheckDuration(std::size_t samples, int sample_rate) {
  // So that a recording's memory does not grow with its rate.
  const int rate = std::min(sample_rate, kWideBandRate);
  const std::size_t most = std::size_t{60} * kLongestUploadMinutes * rate;
  if (samples <= most) return;
  throw Refusal(kTooLarge,
                fmt::format("the audio is longer than the limit of {:.3g} minutes at {} Hz",
                            static_cast<double>(most) / 60 / sample_rate, sample_rate),
                "file");
}

Audio ReadUpload(std::string_view bytes, const std::function<void()>& on_broken_off) {
  const Descriptor file = FileInMemory(bytes, "the upload");
  try {
    AudioSource source(PathOf(file));
    source.on_broken_off = on_broken_off;
    AudioStream stream(source);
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

}  // namespace meant::serve
