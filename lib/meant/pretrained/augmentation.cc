#include "meant/pretrained/augmentation.h"

#include <algorithm>
#include <cmath>
#include <numeric>

#include "meant/audio/audio.h"
#include "meant/base/span.h"
#include "meant/pretrained/whisper/log_mel.h"

namespace meant::whisper {

std::vector<float> Augmentation::Vary(std::vector<float> samples, std::size_t most_samples,
                                      Random& random) const {
  // Rates in a simple ratio need only a small filter.
  constexpr int kRateStep = 100;
  const float stretch = random.Uniform(1 - speed, 1 + speed);
  const int rate =
      static_cast<int>(std::lround(stretch * LogMel::kSampleRate / kRateStep)) * kRateStep;
  if (samples.size() * rate / LogMel::kSampleRate < most_samples) {
    samples = Resample({std::move(samples), LogMel::kSampleRate}, rate).samples;
  }
  const float gain = std::pow(10.0F, random.Uniform(-gain_db, gain_db) / 20);
  for (float& sample : samples) sample *= gain;
  return samples;
}

void Augmentation::Mask(Matrix& mel, int frames, Random& random) const {
  const auto mean = static_cast<float>(std::accumulate(mel.data(), mel.data() + mel.size(), 0.0) /
                                       static_cast<double>(mel.size()));
  const auto widest = static_cast<int>(widest_band_mask * static_cast<float>(mel.cols()));
  for (int mask = 0; mask < band_masks; ++mask) {
    const int width = random.Below(widest + 1), first = random.Below(mel.cols() - width + 1);
    for (int row = 0; row < frames; ++row) std::fill_n(mel.Row(row) + first, width, mean);
  }
}

}  // namespace meant::whisper
