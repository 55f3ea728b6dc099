#include "meant/features/mel_spectrogram.h"

#include <kiss_fftr.h>

#include <algorithm>
#include <cstdlib>
#include <memory>
#include <new>
#include <numeric>

#include "meant/features/spectrum.h"

namespace meant {

MelSpectrogram::MelSpectrogram(int bands, int sample_rate, int hop, std::vector<float> taper)
    : hop_(hop),
      taper_(std::move(taper)),
      bank_(bands, 0, static_cast<float>(sample_rate) / 2, sample_rate, Size(taper_),
            MelBank::Style::kSlaney) {}

/// PowerSpectrum takes only powers of two, so this is KissFFT's.
Matrix MelSpectrogram::Energies(Span<const float> samples, int frames) const {
  constexpr int kBlock = PowerSpectrum::kBlockFrames;
  const std::unique_ptr<kiss_fftr_state, void (*)(void*)> plan(
      kiss_fftr_alloc(Size(taper_), 0, nullptr, nullptr), std::free);
  if (!plan) throw std::bad_alloc();
  std::vector<float> frame(taper_.size());
  std::vector<kiss_fft_cpx> bins(taper_.size() / 2 + 1);
  Matrix energies(frames, bands()), power(Size(bins), kBlock), block(kBlock, bands());
  for (int first = 0; first < frames; first += kBlock) {
    const int count = std::min(kBlock, frames - first);
    for (int n = 0; n < count; ++n) {
      const int start = (first + n) * hop_;
      for (int i = 0; i < Size(frame); ++i)
        frame[i] = start + i < Size(samples) ? taper_[i] * samples[start + i] : 0;
      kiss_fftr(plan.get(), frame.data(), bins.data());
      for (int i = 0; i < Size(bins); ++i)
        power(i, n) = bins[i].r * bins[i].r + bins[i].i * bins[i].i;
    }
    bank_.Apply(power, block);
    std::copy_n(block.data(), count * bands(), energies.Row(first));
  }
  return energies;
}

void MaskBands(Matrix& features, int frames, Random& random) {
  constexpr int kMasks = 2;
  const auto mean =
      static_cast<float>(std::accumulate(features.data(), features.data() + features.size(), 0.0) /
                         static_cast<double>(features.size()));
  for (int mask = 0; mask < kMasks; ++mask) {
    const int width = random.Below(features.cols() / 10 + 1);
    const int first = random.Below(features.cols() - width + 1);
    for (int row = 0; row < frames; ++row) std::fill_n(features.Row(row) + first, width, mean);
  }
}

}  // namespace meant
