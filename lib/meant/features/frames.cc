#include "meant/features/frames.h"

#include <array>
#include <cmath>
#include <numeric>

#include "meant/base/error.h"

namespace meant {
namespace {

int ToSamples(float milliseconds, int sample_rate, int least) {
  constexpr double kMost = 1 << 16;
  const double samples = std::floor(static_cast<double>(milliseconds) * sample_rate / 1000);
  if (!(sample_rate > 0 && samples >= least && samples <= kMost)) {
    throw Error("the sample rate, frame length or frame shift is out of range");
  }
  return static_cast<int>(samples);
}

/// The sum of `term` over some values, kept in separate parts so that the compiler may vectorise.
template <typename Term>
float Sum(const float* values, int count, const Term& term) {
  constexpr int kParts = 8;
  std::array<float, kParts> parts{};
  int i = 0;
  for (; i + kParts <= count; i += kParts) {
    for (int part = 0; part < kParts; ++part) parts[part] += term(values[i + part]);
  }
  float sum = std::accumulate(parts.begin(), parts.end(), 0.0F);
  for (; i < count; ++i) sum += term(values[i]);
  return sum;
}

}  // namespace

Framer::Framer(const FrameOptions& options)
    : shift_(ToSamples(options.frame_shift_ms, options.sample_rate, 1)),
      preemphasis_(options.preemphasis),
      window_(ToSamples(options.frame_length_ms, options.sample_rate, 8)) {
  if (!(preemphasis_ >= 0 && preemphasis_ <= 1)) throw Error("pre-emphasis must be from 0 to 1");
  while (padded_length_ < length()) padded_length_ *= 2;
  for (int i = 0; i < length(); ++i) {
    const double cosine = std::cos(2 * M_PI * i / (length() - 1));
    window_[i] =
        static_cast<float>(options.window == Window::kHamming ? 0.54 - 0.46 * cosine
                                                              : std::pow(0.5 - 0.5 * cosine, 0.85));
  }
}

int Framer::NumFrames(std::size_t num_samples) const {
  if (num_samples < window_.size()) return 0;
  return static_cast<int>(1 + (num_samples - window_.size()) / shift_);
}

float Framer::Extract(Span<const float> samples, int frame, float* out) const {
  const float* in = samples.data() + static_cast<std::size_t>(frame) * shift_;
  const int size = length();
  const float mean = Sum(in, size, [](float x) { return x; }) / static_cast<float>(size);
  const float preemphasis = preemphasis_;
  out[0] = (1 - preemphasis) * (in[0] - mean) * window_[0];
  for (int i = 1; i < size; ++i) {
    out[i] = (in[i] - mean - preemphasis * (in[i - 1] - mean)) * window_[i];
  }
  return Sum(in, size, [mean](float x) { return (x - mean) * (x - mean); });
}

std::vector<float> Framer::WhiteNoiseSpectrum() const {
  // After pre-emphasis, each sample is correlated with its neighbours and with no other.
  const double lag0 = (1 + preemphasis_ * preemphasis_) *
                      std::inner_product(window_.begin(), window_.end(), window_.begin(), 0.0);
  const double lag1 =
      -preemphasis_ * std::inner_product(window_.begin() + 1, window_.end(), window_.begin(), 0.0);
  std::vector<float> spectrum(padded_length_ / 2 + 1);
  for (int k = 0; k < Size(spectrum); ++k) {
    spectrum[k] =
        static_cast<float>((lag0 + 2 * lag1 * std::cos(2 * M_PI * k / padded_length_)) / length());
  }
  return spectrum;
}

}  // namespace meant
