#include "meant/pretrained/whisper/log_mel.h"

#include <kiss_fftr.h>

#include <algorithm>
#include <array>
#include <cmath>
#include <cstdlib>
#include <memory>
#include <new>
#include <numeric>

#include "meant/audio/audio.h"

namespace meant {
namespace {

constexpr int kFrameLength = 400;
constexpr int kBins = kFrameLength / 2 + 1;
constexpr float kLeastEnergy = 1e-10F;
constexpr float kDecadesKept = 8;

using Frame = std::array<float, kFrameLength>;
using Spectrum = std::array<float, kBins>;

// Slaney's scale is linear up to 1 kHz, and then takes 27 mels to multiply by 6.4.
constexpr double kKneeHz = 1000;
constexpr double kKneeMel = 15;

double Mel(double hz) {
  if (hz < kKneeHz) return hz * kKneeMel / kKneeHz;
  return kKneeMel + 27 * std::log(hz / kKneeHz) / std::log(6.4);
}

double Hz(double mel) {
  return mel < kKneeMel ? mel * kKneeHz / kKneeMel : kKneeHz * std::pow(6.4, (mel - kKneeMel) / 27);
}

/// The samples around `centre`, once they are padded with zeros to `length` and mirrored at the
/// ends.
Frame CutFrame(Span<const float> samples, std::ptrdiff_t centre, std::ptrdiff_t length) {
  const std::ptrdiff_t first = centre - kFrameLength / 2;
  const std::ptrdiff_t size = std::min<std::ptrdiff_t>(samples.size(), length);
  Frame frame;
  if (first >= 0 && first + kFrameLength <= size) {
    std::copy_n(samples.data() + first, kFrameLength, frame.begin());
    return frame;
  }
  for (int i = 0; i < kFrameLength; ++i) {
    const std::ptrdiff_t place = std::min(std::abs(first + i), 2 * (length - 1) - (first + i));
    frame[i] = place < size ? samples[place] : 0;
  }
  return frame;
}

Spectrum PowerOf(const Frame& frame) {
  // A plan holds scratch space, so threads cannot share one.
  thread_local const std::unique_ptr<kiss_fftr_state, void (*)(void*)> plan(
      kiss_fftr_alloc(kFrameLength, 0, nullptr, nullptr), std::free);
  if (!plan) throw std::bad_alloc();
  std::array<kiss_fft_cpx, kBins> bins;
  kiss_fftr(plan.get(), frame.data(), bins.data());
  Spectrum power;
  for (int i = 0; i < kBins; ++i) power[i] = bins[i].r * bins[i].r + bins[i].i * bins[i].i;
  return power;
}

}  // namespace

LogMel::LogMel(int bands) : taper_(kFrameLength), filters_(bands) {
  for (int i = 0; i < kFrameLength; ++i) {
    taper_[i] = static_cast<float>((1 - std::cos(2 * M_PI * i / kFrameLength)) / 2 / kFullScale);
  }
  constexpr double kBinHz = 1.0 * kSampleRate / kFrameLength;
  const double spacing = Mel(kSampleRate / 2.0) / (bands + 1);
  for (int band = 0; band < bands; ++band) {
    const double low = Hz(band * spacing);
    const double centre = Hz((band + 1) * spacing);
    const double high = Hz((band + 2) * spacing);
    Filter& filter = filters_[band];
    filter.first_bin = static_cast<int>(low / kBinHz) + 1;
    // A triangle in hertz, of unit area.
    for (int bin = filter.first_bin; bin < kBins && bin * kBinHz < high; ++bin) {
      const double hz = bin * kBinHz;
      const double height = std::min((hz - low) / (centre - low), (high - hz) / (high - centre));
      filter.weights.push_back(static_cast<float>(height * 2 / (high - low)));
    }
  }
}

Matrix LogMel::Compute(Span<const float> samples, int frames) const {
  const std::ptrdiff_t length = std::ptrdiff_t{kHop} * std::max(frames, kWindowFrames);
  const auto sounding = static_cast<int>(
      std::min<std::size_t>(frames, (samples.size() + kFrameLength / 2) / kHop + 1));
  float loudest = std::log10(kLeastEnergy);
  Matrix features(frames, bands(), loudest);
  for (int row = 0; row < sounding; ++row) {
    Frame frame = CutFrame(samples, std::ptrdiff_t{kHop} * row, length);
    for (int i = 0; i < kFrameLength; ++i) frame[i] *= taper_[i];
    const Spectrum power = PowerOf(frame);
    for (int band = 0; band < bands(); ++band) {
      const auto& [first_bin, weights] = filters_[band];
      const float energy =
          std::inner_product(weights.begin(), weights.end(), power.begin() + first_bin, 0.0F);
      features(row, band) = std::log(std::max(kLeastEnergy, energy)) * static_cast<float>(M_LOG10E);
      loudest = std::max(loudest, features(row, band));
    }
  }
  for (float& value : Span<float>(features))
    value = (std::max(value, loudest - kDecadesKept) + 4) / 4;
  return features;
}

}  // namespace meant
