#include "meant/features/frames.h"

#include <kiss_fftr.h>

#include <cmath>
#include <cstdlib>
#include <new>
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
  const float mean = std::reduce(in, in + length()) / static_cast<float>(length());
  for (int i = 0; i < length(); ++i) out[i] = in[i] - mean;
  const float energy = std::transform_reduce(out, out + length(), out, 0.0F);
  out[0] *= (1 - preemphasis_) * window_[0];
  for (int i = 1; i < length(); ++i) {
    out[i] = (out[i] - preemphasis_ * (in[i - 1] - mean)) * window_[i];
  }
  return energy;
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

struct PowerSpectrum::State {
  std::unique_ptr<kiss_fftr_state, decltype(&std::free)> plan;
  std::vector<kiss_fft_cpx> bins;
  std::vector<float> power;
};

PowerSpectrum::PowerSpectrum(int size)
    : state_(new State{{kiss_fftr_alloc(size, 0, nullptr, nullptr), &std::free},
                       std::vector<kiss_fft_cpx>(size / 2 + 1),
                       std::vector<float>(size / 2 + 1)}) {
  if (!state_->plan) throw std::bad_alloc();
}

PowerSpectrum::~PowerSpectrum() = default;

Span<const float> PowerSpectrum::Compute(const float* frame) {
  auto& [plan, bins, power] = *state_;
  kiss_fftr(plan.get(), frame, bins.data());
  for (std::size_t k = 0; k < bins.size(); ++k) {
    power[k] = bins[k].r * bins[k].r + bins[k].i * bins[k].i;
  }
  return power;
}

}  // namespace meant
