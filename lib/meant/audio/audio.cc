#include "meant/audio/audio.h"

#include <soxr.h>

#include <algorithm>
#include <cmath>
#include <cstdint>
#include <limits>
#include <memory>
#include <mutex>

#include "meant/audio/stream.h"
#include "meant/base/error.h"
#include "meant/base/files.h"

namespace meant {
namespace {

void CheckSoxr(soxr_error_t error) {
  if (error != nullptr) throw Error(std::string("cannot resample: ") + error);
}

std::unique_ptr<soxr, decltype(&soxr_delete)> MakeResampler(int from, int to) {
  // soxr sets up tables that the whole process shares, with no lock around their first use.
  static std::mutex mutex;
  const std::lock_guard lock(mutex);
  soxr_error_t error = nullptr;
  soxr_t resampler = soxr_create(from, to, 1, &error, nullptr, nullptr, nullptr);
  CheckSoxr(error);
  return {resampler, &soxr_delete};
}

void AppendLittleEndian(std::string& bytes, std::size_t value, int size) {
  for (int i = 0; i < size; ++i) bytes += static_cast<char>(value >> (8 * i) & 0xFF);
}

}  // namespace

Audio ReadAudio(const AudioSource& source) {
  AudioStream stream(source);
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
  if (audio.sample_rate <= 0) throw Error("cannot resample audio that has no sample rate");
  const auto resampler = MakeResampler(audio.sample_rate, sample_rate);
  std::vector<float> out(std::llround(audio.seconds() * sample_rate) + 1);
  std::size_t body = 0;
  std::size_t tail = 0;
  CheckSoxr(soxr_process(resampler.get(), audio.samples.data(), audio.samples.size(), nullptr,
                         out.data(), out.size(), &body));
  CheckSoxr(soxr_process(resampler.get(), nullptr, 0, nullptr, out.data() + body, out.size() - body,
                         &tail));
  out.resize(body + tail);
  return {std::move(out), sample_rate};
}

}  // namespace meant
