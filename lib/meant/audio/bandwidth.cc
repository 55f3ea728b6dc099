#include <kiss_fftr.h>

#include <algorithm>
#include <cmath>
#include <cstdlib>
#include <memory>
#include <new>
#include <numeric>

#include "meant/audio/audio.h"

namespace meant {
namespace {

/// Below this rate, so much of the wide band is missing that a telephone-band model fits better.
constexpr int kLeastWideBandRate = 14000;
constexpr int kMostFrames = 200;
/// Speech that was never filtered drops by less than this from the one band to the other.
constexpr double kSureDropDb = 40;
/// In a quiet file, dither fills the gap. Unlike speech, it hardly swings from frame to frame.
constexpr double kLikelyDropDb = 25;
constexpr double kSteadySwingDb = 6;

double Decibels(double ratio) { return 10 * std::log10(ratio); }

/// One frame's mean power per bin, just inside the telephone band and well above it.
struct BandPowers {
  double inside;
  double above;
};

/// Measures frames of 16 ms or more, spread evenly over the audio.
std::vector<BandPowers> MeasureBands(const Audio& audio) {
  int size = 256;
  while (size * 1000 < audio.sample_rate * 16) size *= 2;
  const std::unique_ptr<kiss_fftr_state, decltype(&std::free)> fft(
      kiss_fftr_alloc(size, 0, nullptr, nullptr), &std::free);
  if (!fft) throw std::bad_alloc();
  // A squared Hann window, whose leakage from the loud low band dies away fast.
  std::vector<float> window(size);
  for (int i = 0; i < size; ++i) {
    window[i] = static_cast<float>(std::pow(std::sin(M_PI * i / size), 4));
  }

  std::vector<float> frame(size);
  std::vector<kiss_fft_cpx> spectrum(size / 2 + 1);
  const auto power = [&](int low_hz, int high_hz) {
    const int first = low_hz * size / audio.sample_rate;
    const int last = high_hz * size / audio.sample_rate;
    double sum = 0;
    for (int k = first; k < last; ++k) {
      sum += double{spectrum[k].r} * spectrum[k].r + double{spectrum[k].i} * spectrum[k].i;
    }
    return sum / (last - first);
  };
  std::vector<BandPowers> frames;
  const std::size_t step = std::max<std::size_t>(size / 2, audio.samples.size() / kMostFrames);
  for (std::size_t start = 0; start + size <= audio.samples.size(); start += step) {
    for (int i = 0; i < size; ++i) frame[i] = audio.samples[start + i] * window[i];
    kiss_fftr(fft.get(), frame.data(), spectrum.data());
    frames.push_back({power(2400, 3400), power(4600, 6600)});
  }
  return frames;
}

}  // namespace

bool IsTelephoneBand(const Audio& audio) {
  if (audio.sample_rate < kLeastWideBandRate) return true;
  double inside = 0;
  std::vector<double> above;
  for (const BandPowers& frame : MeasureBands(audio)) {
    inside += frame.inside;
    if (frame.above > 0) above.push_back(frame.above);
  }
  if (above.empty()) return inside > 0;
  std::sort(above.begin(), above.end());
  const double drop_db = Decibels(inside / std::accumulate(above.begin(), above.end(), 0.0));
  const double swing_db = Decibels(above[above.size() * 97 / 100] / above[above.size() / 10]);
  return drop_db > kSureDropDb || (drop_db > kLikelyDropDb && swing_db < kSteadySwingDb);
}

}  // namespace meant
