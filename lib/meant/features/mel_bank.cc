#include "meant/features/mel_bank.h"

#include <algorithm>
#include <array>
#include <cmath>

#include "meant/base/error.h"
#include "meant/features/spectrum.h"

namespace meant {
namespace {

double Mel(double hz) { return 1127 * std::log1p(hz / 700); }
double Hz(double mel) { return 700 * std::expm1(mel / 1127); }

}  // namespace

MelBank::MelBank(int num_filters, float low_hz, float high_hz, int sample_rate, int fft_size) {
  if (!(low_hz >= 0 && low_hz < high_hz && 2.0 * high_hz <= sample_rate)) {
    throw Error("the mel filters must lie between 0 Hz and half the sample rate");
  }
  if (num_filters < 1 || num_filters > fft_size) {
    throw Error("the number of mel filters is out of range");
  }
  std::vector<double> mels(fft_size / 2);
  for (int bin = 0; bin < Size(mels); ++bin) mels[bin] = Mel(1.0 * bin * sample_rate / fft_size);
  const double spacing = (Mel(high_hz) - Mel(low_hz)) / (num_filters + 1);
  for (int index = 1; index <= num_filters; ++index) {
    const double centre = Mel(low_hz) + index * spacing;
    auto mel = std::upper_bound(mels.begin(), mels.end(), centre - spacing);
    Filter& filter = filters_.emplace_back();
    filter.centre_hz = Hz(centre);
    filter.first_bin = static_cast<int>(mel - mels.begin());
    for (; mel != mels.end() && *mel < centre + spacing; ++mel) {
      filter.weights.push_back(static_cast<float>(1 - std::abs(*mel - centre) / spacing));
    }
    if (filter.weights.empty()) throw Error("there are too many mel filters for the frame length");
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
