#include "meant/audio/audio.h"

#include <algorithm>
#include <cmath>
#include <cstdint>
#include <limits>

#include "meant/audio/resampler.h"
#include "meant/audio/stream.h"
#include "meant/base/error.h"
#include "meant/base/files.h"
#include "meant/base/limits.h"

namespace meant {

bool AudioSource::is_file() const { return !is_command && !in_memory && IsFile(path); }

void AudioSource::Write(BinaryWriter& out) const {
  out.String(path);
  std::vector part{start_seconds, end_seconds.value_or(0)};
  if (channel || archive_offset > 0)
    part.insert(part.end(), {1.0 * channel.value_or(-1), static_cast<double>(archive_offset)});
  out.Array(part);
  out.Flag(noise_reference);
}

AudioSource AudioSource::Read(BinaryReader& in) {
  AudioSource source{std::string(in.String())};
  const std::vector<double> part = in.Array<double>();
  in.Require(part.size() == 2 || part.size() == 4, "a recording has no start and end");
  source.start_seconds = part[0];
  if (part[1] != 0) source.end_seconds = part[1];
  if (part.size() == 4) {
    in.Require(std::abs(part[2]) < INT16_MAX && std::abs(part[3]) < 0x1p53,
               "a recording is out of range");
    if (part[2] >= 0) source.channel = static_cast<int>(part[2]);
    source.archive_offset = static_cast<std::int64_t>(part[3]);
  }
  source.noise_reference = in.Flag();
  return source;
}

Audio ReadAudio(const AudioSource& source) {
  AudioStream stream(source);
  return stream.ReadAll(
      std::min(std::size_t{kLongestWholeRecordingHours} * 3600 * stream.sample_rate(),
               kMostSamplesInMemory),
      "is over the limit for a recording that is used whole, " +
          std::to_string(kLongestWholeRecordingHours) +
          " hours or 2 GiB of samples; cut it up, or list its parts in a segments file");
}

std::string FormatWav(const Audio& audio) {
  constexpr std::size_t kHeaderSize = 36;
  const std::size_t size = 2 * audio.samples.size();
  if (kHeaderSize + size > std::numeric_limits<std::int32_t>::max()) {
    throw Error("the audio is too long for a WAV file");
  }
  const std::size_t rate = audio.sample_rate;
  std::string bytes = "RIFF";
  bytes += ToLittleEndian(kHeaderSize + size, 4);
  bytes += "WAVEfmt ";
  bytes += ToLittleEndian(16, 4);        // the size of this chunk
  bytes += ToLittleEndian(1, 2);         // PCM
  bytes += ToLittleEndian(1, 2);         // channels
  bytes += ToLittleEndian(rate, 4);      // samples a second
  bytes += ToLittleEndian(2 * rate, 4);  // bytes a second
  bytes += ToLittleEndian(2, 2);         // bytes a sample
  bytes += ToLittleEndian(16, 2);        // bits a sample
  bytes += "data";
  bytes += ToLittleEndian(size, 4);
  for (const float sample : audio.samples) {
    bytes += ToLittleEndian(std::lround(std::clamp(sample, -32768.0F, 32767.0F)), 2);
  }
  return bytes;
}

void WriteWav(const std::string& path, const Audio& audio) {
  WriteFileAtomically(path, FormatWav(audio));
}

Audio AtUnitScale(Audio audio) {
  for (float& sample : audio.samples) sample /= kFullScale;
  return audio;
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
