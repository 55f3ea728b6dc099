#include "meant/audio/audio.h"

#include <algorithm>
#include <cmath>
#include <cstdint>
#include <filesystem>
#include <limits>

#include "meant/audio/resampler.h"
#include "meant/audio/stream.h"
#include "meant/base/error.h"
#include "meant/base/files.h"
#include "meant/base/limits.h"

namespace meant {
namespace {

void AppendLittleEndian(std::string& bytes, std::size_t value, int size) {
  for (int i = 0; i < size; ++i) bytes += static_cast<char>(value >> (8 * i) & 0xFF);
}

}  // namespace

bool AudioSource::is_file() const {
  std::error_code ignored;
  return !is_command && !in_memory && std::filesystem::is_regular_file(path, ignored);
}

Audio ReadAudio(const AudioSource& source) {
  AudioStream stream(source);
  stream.Limit(std::min(std::size_t{kLongestWholeRecordingHours} * 3600 * stream.sample_rate(),
                        kMostSamplesInMemory),
               "is over the limit for a recording that is used whole, " +
                   std::to_string(kLongestWholeRecordingHours) +
                   " hours or 2 GiB of samples; cut it up, or list its parts in a segments file");
  Audio audio{{}, stream.sample_rate()};
  audio.samples.reserve(stream.size_hint());
  for (auto block = stream.Read(); !block.empty(); block = stream.Read()) {
    audio.samples.insert(audio.samples.end(), block.begin(), block.end());
  }
  return audio;
}

void WriteWav(const std::string& path, const Audio& audio) {
  constexpr std::size_t kHeaderSize = 36;
  const std::size_t size = 2 * audio.samples.size();
  if (kHeaderSize + size > std::numeric_limits<std::int32_t>::max()) {
    throw Error(path + ": cannot write: the audio is too long for a WAV file");
  }
  const std::size_t rate = audio.sample_rate;
  std::string bytes = "RIFF";
  AppendLittleEndian(bytes, kHeaderSize + size, 4);
  bytes += "WAVEfmt ";
  AppendLittleEndian(bytes, 16, 4);        // the size of this chunk
  AppendLittleEndian(bytes, 1, 2);         // PCM
  AppendLittleEndian(bytes, 1, 2);         // channels
  AppendLittleEndian(bytes, rate, 4);      // samples a second
  AppendLittleEndian(bytes, 2 * rate, 4);  // bytes a second
  AppendLittleEndian(bytes, 2, 2);         // bytes a sample
  AppendLittleEndian(bytes, 16, 2);        // bits a sample
  bytes += "data";
  AppendLittleEndian(bytes, size, 4);
  for (const float sample : audio.samples) {
    AppendLittleEndian(bytes, std::lround(std::clamp(sample, -32768.0F, 32767.0F)), 2);
  }
  WriteFileAtomically(path, bytes);
}

Audio Resample(Audio audio, int sample_rate) {
  if (sample_rate <= 0) throw Error("cannot resample to a rate that is not positive");
  if (audio.sample_rate == sample_rate || audio.samples.empty()) {
    audio.sample_rate = sample_rate;
    return audio;
  }
  Resampler resampler(audio.sample_rate, sample_rate);
  std::vector<float> out;
  resampler.Push(audio.samples, out);
  resampler.Finish(out);
  return {std::move(out), sample_rate};
}

}  // namespace meant
