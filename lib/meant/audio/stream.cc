#include "meant/audio/stream.h"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <numeric>
#include <utility>

#include "meant/audio/noise_reference.h"
#include "meant/base/error.h"
#include "meant/base/limits.h"
#include "meant/base/parallel.h"
#include "meant/base/text.h"

namespace meant {
namespace {

constexpr int kBlockSamples = 1 << 14;
/// Far above any real sample, yet low enough for a frame's power to fit in a float.
constexpr float kLargestSample = 1e12F;
/// Segments are often rounded up past the end of their recording.
constexpr double kMostOvershootSeconds = 0.5;
constexpr double kForeverSeconds = 1e9;

}  // namespace

void RequireSampleRate(int sample_rate, const std::string& name) {
  if (kLeastSampleRate <= sample_rate && sample_rate <= kMostSampleRate) return;
  throw InputError(name, fmt::format("its sample rate of {} Hz is not between {} and {}",
                                     sample_rate, kLeastSampleRate, kMostSampleRate));
}

void ToSixteenBitScale(Span<float> samples, const std::string& name) {
  int wild = 0;
  for (float& sample : samples) {
    sample *= kFullScale;
    wild += std::abs(sample) <= kLargestSample ? 0 : 1;
  }
  if (wild > 0) throw InputError(name, "the audio is damaged: a sample is huge or not a number");
}

AudioStream::AudioStream(const AudioSource& source) : AudioStream(OpenDecoder(source), source) {
  Limit(std::int64_t{kLongestRecordingHours} * 3600 * sample_rate(),
        fmt::format("is longer than the limit of {} hours; cut it up", kLongestRecordingHours));
}

AudioStream::AudioStream(std::unique_ptr<AudioDecoder> decoder, AudioSource source)
    : source_(std::move(source)), decoder_(std::move(decoder)) {
  RequireSampleRate(sample_rate(), source_.path);
  if (source_.noise_reference) decoder_ = CancelNoise(std::move(decoder_), source_.path);
  if (source_.channel && (*source_.channel < 0 || *source_.channel >= decoder_->channels())) {
    throw InputError(source_.path,
                     fmt::format("has {}, so none has the number {}; they count from 0",
                                 Counted(decoder_->channels(), "channel"), *source_.channel));
  }
  const double end_seconds =
      std::min(source_.end_seconds.value_or(kForeverSeconds), kForeverSeconds);
  if (!(source_.start_seconds >= 0 && source_.start_seconds < end_seconds)) {
    throw InputError(source_.path, "a segment must start at 0 s or later, and before its end");
  }
  start_ = std::llround(source_.start_seconds * sample_rate());
  end_ = std::llround(end_seconds * sample_rate());
  block_.resize(std::max(kBlockSamples, decoder_->channels()));
  if (start_ > 0 && decoder_->Seek(start_)) position_ = start_;
  while (position_ < start_ && !exhausted_) Decode(start_);
}

void AudioStream::Limit(std::int64_t samples, std::string fault) {
  most_samples_ = samples;
  too_long_ = std::move(fault);
  if (std::min(end_, decoder_->declared_frames().value_or(0)) - start_ > samples) {
    throw InputError(source_.path, too_long_);
  }
}

Audio AudioStream::ReadAll(std::int64_t most_samples, std::string fault) {
  constexpr std::int64_t kMostReserved = 1 << 23;  // The header may lie.
  Limit(most_samples, std::move(fault));
  Audio audio{{}, sample_rate()};
  const std::int64_t end = std::min(end_, decoder_->declared_frames().value_or(0));
  audio.samples.reserve(std::clamp<std::int64_t>(end - start_, 0, kMostReserved));
  for (auto block = Read(); !block.empty(); block = Read()) {
    audio.samples.insert(audio.samples.end(), block.begin(), block.end());
  }
  return audio;
}

std::int64_t AudioStream::Decode(std::int64_t limit) {
  ThrowIfCancelled();
  if (exhausted_ || position_ >= limit) return 0;
  const std::int64_t room = Size(block_) / decoder_->channels();
  std::int64_t frames = 0;
  try {
    frames = decoder_->Read(block_.data(), std::min(room, limit - position_));
  } catch (const BrokenOff&) {
    if (!source_.on_broken_off || position_ == 0) throw;
    source_.on_broken_off();
  }
  position_ += frames;
  exhausted_ = frames == 0;
  return frames;
}

void AudioStream::CheckEnd() const {
  if (position_ == 0) throw InputError(source_.path, "holds no samples");
  const double seconds = static_cast<double>(position_) / sample_rate();
  if (position_ <= start_ || source_.end_seconds.value_or(0) > seconds + kMostOvershootSeconds) {
    throw InputError(
        source_.path,
        fmt::format("holds {:.2f} s of audio, too little for the segment from {:.2f} s", seconds,
                    source_.start_seconds) +
            (source_.end_seconds ? fmt::format(" to {:.2f} s", *source_.end_seconds) : ""));
  }
}

void AudioStream::Mix(std::size_t frames) {
  // A channel that is wired the other way round would cancel the first.
  constexpr double kOpposed = -0.5;
  const std::size_t channels = decoder_->channels();
  std::vector<float> signs(channels);
  powers_.resize(channels);
  products_.resize(channels);
  for (std::size_t c = 0; c < channels; ++c) {
    for (std::size_t at = 0; at < frames * channels; at += channels) {
      powers_[c] += double{block_[at + c]} * block_[at + c];
      products_[c] += double{block_[at + c]} * block_[at];
    }
    signs[c] = products_[c] < kOpposed * std::sqrt(powers_[0] * powers_[c]) ? -1 : 1;
  }
  for (std::size_t frame = 0; frame < frames; ++frame) {
    const float* all = &block_[frame * channels];
    block_[frame] = source_.channel ? all[*source_.channel]
                                    : std::inner_product(signs.begin(), signs.end(), all, 0.0F) /
                                          static_cast<float>(channels);
  }
}

Span<const float> AudioStream::Read() {
  const Span<float> mono(block_.data(), Decode(end_));
  if (exhausted_) CheckEnd();
  if (position_ - start_ > most_samples_) throw InputError(source_.path, too_long_);
  if (decoder_->channels() > 1) Mix(mono.size());
  ToSixteenBitScale(mono, source_.path);
  return mono;
}

double MeasureSeconds(const AudioSource& source) {
  if (!source.is_command && !source.is_file()) return 0;
  AudioStream stream(source);
  double samples = 0;
  for (auto block = stream.Read(); !block.empty(); block = stream.Read()) samples += block.size();
  return samples / stream.sample_rate();
}

}  // namespace meant
