#include "meant/recogniser/sound_pattern.h"

#include <cmath>

#include "meant/base/random.h"

namespace meant {
namespace {

constexpr int kLevelSamples = 320;

/// The greatest energy of any 20 ms in each stretch of so many samples.
std::vector<float> PeakEnergies(Span<const float> samples, int stretch) {
  std::vector<float> peaks;
  for (int start = 0; start + kLevelSamples <= Size(samples); start += kLevelSamples) {
    peaks.resize(start / stretch + 1);
    peaks.back() = std::max(peaks.back(), Dot(&samples[start], &samples[start], kLevelSamples));
  }
  return peaks;
}

}  // namespace

SoundPattern SoundPattern::Of(const StridedView& states, int samples_per_frame,
                              Span<const float> samples) {
  // 12 dB below the peak.
  constexpr float kLoudShare = 1 / 16.0F;
  const int pooled = std::max(1, 2 * kLevelSamples / samples_per_frame);
  const std::vector<float> peaks = PeakEnergies(samples, pooled * samples_per_frame);
  const float least = peaks.empty() ? 0 : kLoudShare * peaks[ArgMax(peaks)];
  std::vector<int> loud;
  for (int n = 0; n < Size(peaks) && n * pooled < states.rows; ++n) {
    if (peaks[n] >= least) loud.push_back(n);
  }
  // A random projection keeps the angles. Profiles store patterns, so it may never change.
  Random random(1);
  std::vector<float> signs(states.cols);
  for (float& sign : signs) sign = random.Below(2) == 0 ? -1 : 1;
  Matrix pattern(Size(loud), kWidth);
  for (int n = 0; n < Size(loud); ++n) {
    float* row = pattern.Row(n);
    for (int t = loud[n] * pooled; t < std::min((loud[n] + 1) * pooled, states.rows); ++t) {
      for (int i = 0; i < states.cols; ++i) row[i % kWidth] += signs[i] * states.Row(t)[i];
    }
    const float scale = 1 / std::sqrt(Dot(row, row, kWidth) + 1e-12F);
    for (float& value : Span<float>(row, kWidth)) value *= scale;
  }
  return {pattern,
          MapEach(loud, [&](int n) { return (2 * n + 1) * pooled * samples_per_frame / 2; })};
}

}  // namespace meant
