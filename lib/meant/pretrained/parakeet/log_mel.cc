#include "meant/pretrained/parakeet/log_mel.h"

#include <algorithm>
#include <cmath>

#include "meant/audio/audio.h"
#include "meant/audio/biquad.h"
#include "meant/base/multiply.h"
#include "meant/base/random.h"
#include "meant/pretrained/pretrained.h"

namespace meant::parakeet {
namespace {

constexpr int kTransformSize = 512;

std::vector<float> CentredSymmetricHann() {
  constexpr int kLength = 400;
  std::vector<float> taper(kTransformSize);
  for (int i = 0; i < kLength; ++i)
    taper[(kTransformSize - kLength) / 2 + i] =
        static_cast<float>((1 - std::cos(2 * M_PI * i / (kLength - 1))) / 2 / kFullScale);
  return taper;
}

/// Each hop of digital silence becomes noise, 50 dB below the rest.
std::vector<float> WithRoomTone(Span<const float> samples) {
  std::vector<float> all(samples.begin(), samples.end());
  const float level = AmplitudeOf(-50) * std::sqrt(Dot(all.data(), all.data(), Size(all)) /
                                                   static_cast<float>(all.size() + 1));
  Random random(1);
  for (int first = 0; first + LogMel::kHop <= Size(all); first += LogMel::kHop) {
    const Span<float> hop(&all[first], LogMel::kHop);
    if (!Every(hop, [](float sample) { return sample == 0; })) continue;
    for (float& sample : hop) sample = level * random.Normal();
  }
  return all;
}

}  // namespace

LogMel::LogMel(int bands)
    : spectrogram_(bands, Pretrained::kSampleRate, kHop, CentredSymmetricHann()) {}

Matrix LogMel::Compute(Span<const float> samples) const {
  constexpr float kPreEmphasis = 0.97F, kFloor = 0x1p-24F, kLeastDeviation = 1e-5F;
  const std::vector<float> heard = WithRoomTone(samples);
  std::vector<float> emphasised(kTransformSize / 2);
  for (int i = 0; i < Size(heard); ++i)
    emphasised.push_back(heard[i] - (i > 0 ? kPreEmphasis * heard[i - 1] : 0));
  Matrix features = spectrogram_.Energies(emphasised, std::max(1, Size(heard) / kHop));
  const int frames = features.rows();
  for (float& value : Span<float>(features)) value = std::log(value + kFloor);
  for (int band = 0; band < features.cols(); ++band) {
    double mean = 0, variance = 0;
    for (int t = 0; t < frames; ++t) mean += features(t, band);
    mean /= frames;
    for (int t = 0; t < frames; ++t) variance += std::pow(features(t, band) - mean, 2);
    const double scale = 1 / (std::sqrt(variance / std::max(frames - 1, 1)) + kLeastDeviation);
    for (int t = 0; t < frames; ++t)
      features(t, band) = static_cast<float>((features(t, band) - mean) * scale);
  }
  return features;
}

}  // namespace meant::parakeet
