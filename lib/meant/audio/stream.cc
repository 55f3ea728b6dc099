#include "meant/audio/stream.h"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <utility>

#include "meant/base/error.h"

namespace meant {
namespace {

constexpr int kLeastRate = 2000;
constexpr int kMostRate = 768000;
constexpr int kBlockSamples = 1 << 14;
constexpr float kFullScale = 32768;
/// Far above any real sample, yet low enough for a frame's power to fit in a float.
constexpr float kLargestSample = 1e12F;
/// Segments are often rounded up past the end of their recording.
constexpr double kMostOvershootSeconds = 0.5;
constexpr double kForeverSeconds = 1e9;

}  // namespace

AudioStream::AudioStream(AudioSource source)
    : source_(std::move(source)), decoder_(OpenDecoder(source_)) {
  if (sample_rate() < kLeastRate || sample_rate() > kMostRate) {
    throw InputError(source_.path, fmt::format("its sample rate of {} Hz is not between {} and {}",
                                               sample_rate(), kLeastRate, kMostRate));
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

std::size_t AudioStream::size_hint() const {
  constexpr std::int64_t kMost = 1 << 23;
  const std::int64_t end = std::min(end_, decoder_->declared_frames().value_or(0));
  return std::clamp<std::int64_t>(end - start_, 0, kMost);
}

std::int64_t AudioStream::Decode(std::int64_t limit) {
  if (exhausted_ || position_ >= limit) return 0;
  const std::int64_t room = Size(block_) / decoder_->channels();
  const std::int64_t frames = decoder_->Read(block_.data(), std::min(room, limit - position_));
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

Span<const float> AudioStream::Read() {
  const Span<float> mono(block_.data(), Decode(end_));
  if (exhausted_) CheckEnd();
  const std::size_t channels = decoder_->channels();
  if (channels > 1) {
    for (std::size_t frame = 0; frame < mono.size(); ++frame) {
      float sum = 0;
      for (std::size_t c = 0; c < channels; ++c) sum += block_[frame * channels + c];
      mono[frame] = sum / static_cast<float>(channels);
    }
  }
  int wild = 0;
  for (float& sample : mono) {
    sample *= kFullScale;
    wild += std::abs(sample) <= kLargestSample ? 0 : 1;
  }
  if (wild > 0) {
    throw InputError(source_.path, "the audio is damaged: a sample is huge or not a number");
  }
  return mono;
}

}  // namespace meant
