#include "meant/pretrained/parakeet/log_mel.h"

#include <algorithm>
#include <cmath>

#include "meant/audio/audio.h"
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

}  // namespace

LogMel::LogMel(int bands)
    : spectrogram_(bands, Pretrained::kSampleRate, kHop, CentredSymmetricHann()) {}

Matrix LogMel::Compute(Span<const float> samples) const {
  constexpr float kPreEmphasis = 0.97F, kFloor = 0x1p-24F, kLeastDeviation = 1e-5F;
  std::vector<float> emphasised(kTransformSize / 2);
  for (int i = 0; i < Size(samples); ++i)
    emphasised.push_back(samples[i] - (i > 0 ? kPreEmphasis * samples[i - 1] : 0));
  Matrix features = spectrogram_.Energies(emphasised, std::max(1, Size(samples) / kHop));
  std::vector<int> sounding;
  for (int t = 0; t < features.rows(); ++t) {
    if (!Every(features.RowSpan(t), [](float energy) { return energy == 0; }))
      sounding.push_back(t);
  }
  if (sounding.size() < 2) return {features.rows(), features.cols()};
  for (float& value : Span<float>(features)) value = std::log(value + kFloor);
  for (int band = 0; band < features.cols(); ++band) {
    double mean = 0, variance = 0;
    float faintest = HUGE_VALF;
    for (const int t : sounding) {
      mean += 1.0 * features(t, band) / Size(sounding);
      faintest = std::min(faintest, features(t, band));
    }
    for (const int t : sounding)
      variance += (features(t, band) - mean) * (features(t, band) - mean) / (Size(sounding) - 1);
    const double scale = 1 / (std::sqrt(variance) + kLeastDeviation);
    for (int t = 0; t < features.rows(); ++t)
      features(t, band) =
          static_cast<float>((std::max(features(t, band), faintest) - mean) * scale);
  }
  return features;
}

}  // namespace meant::parakeet
