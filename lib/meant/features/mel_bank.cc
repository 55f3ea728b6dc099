#include "meant/features/mel_bank.h"

#include <algorithm>
#include <array>
#include <cmath>

#include "meant/base/error.h"
#include "meant/features/spectrum.h"

namespace meant {
namespace {

constexpr double kKneeHz = 1000, kKneeMel = 15;

double Mel(double hz, MelBank::Style style) {
  if (style == MelBank::Style::kHtk) return 1127 * std::log1p(hz / 700);
  return hz < kKneeHz ? hz * kKneeMel / kKneeHz
                      : kKneeMel + 27 * std::log(hz / kKneeHz) / std::log(6.4);
}

double Hz(double mel, MelBank::Style style) {
  if (style == MelBank::Style::kHtk) return 700 * std::expm1(mel / 1127);
  return mel < kKneeMel ? mel * kKneeHz / kKneeMel : kKneeHz * std::pow(6.4, (mel - kKneeMel) / 27);
}

}  // namespace

MelBank::MelBank(int num_filters, float low_hz, float high_hz, int sample_rate, int fft_size,
                 Style style) {
  if (!(low_hz >= 0 && low_hz < high_hz && 2.0 * high_hz <= sample_rate)) {
    throw Error("the mel filters must lie between 0 Hz and half the sample rate");
  }
  if (num_filters < 1 || num_filters > fft_size) {
    throw Error("the number of mel filters is out of range");
  }
  const double bin_hz = 1.0 * sample_rate / fft_size;
  std::vector<double> mels(fft_size / 2);
  for (int bin = 0; bin < Size(mels); ++bin) mels[bin] = Mel(bin * bin_hz, style);
  const double spacing = (Mel(high_hz, style) - Mel(low_hz, style)) / (num_filters + 1);
  for (int index = 1; index <= num_filters; ++index) {
    const double centre = Mel(low_hz, style) + index * spacing;
    const double low = Hz(centre - spacing, style), high = Hz(centre + spacing, style);
    Filter& filter = filters_.emplace_back();
    filter.centre_hz = Hz(centre, style);
    filter.first_bin = static_cast<int>(
        std::upper_bound(mels.begin(), mels.end(), centre - spacing) - mels.begin());
    for (int bin = filter.first_bin; bin < Size(mels) && mels[bin] < centre + spacing; ++bin) {
      const double rise = (bin * bin_hz - low) / (filter.centre_hz - low);
      const double fall = (high - bin * bin_hz) / (high - filter.centre_hz);
      filter.weights.push_back(static_cast<float>(style == Style::kHtk
                                                      ? 1 - std::abs(mels[bin] - centre) / spacing
                                                      : std::min(rise, fall) * 2 / (high - low)));
    }
    if (filter.weights.empty() && style == Style::kHtk)
      throw Error("there are too many mel filters for the frame length");
  }
}

void MelBank::Apply(const Matrix& power, Matrix& energies) const {
  constexpr int kFrames = PowerSpectrum::kBlockFrames;
  for (int index = 0; index < size(); ++index) {
    std::array<float, kFrames> sums{};
    const float* bin = power.Row(filters_[index].first_bin);
    for (const float weight : filters_[index].weights) {
      for (int frame = 0; frame < kFrames; ++frame) sums[frame] += weight * bin[frame];
      bin += kFrames;
    }
    for (int frame = 0; frame < kFrames; ++frame) energies(frame, index) = sums[frame];
  }
}

}  // namespace meant
