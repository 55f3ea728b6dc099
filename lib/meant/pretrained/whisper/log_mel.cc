#include "meant/pretrained/whisper/log_mel.h"

#include <algorithm>
#include <cmath>

#include "meant/audio/audio.h"
#include "meant/pretrained/pretrained.h"

namespace meant::whisper {
namespace {

constexpr int kFrameLength = 400;

std::vector<float> PeriodicHann() {
  std::vector<float> taper(kFrameLength);
  for (int i = 0; i < kFrameLength; ++i)
    taper[i] = static_cast<float>((1 - std::cos(2 * M_PI * i / kFrameLength)) / 2 / kFullScale);
  return taper;
}

}  // namespace

LogMel::LogMel(int bands) : spectrogram_(bands, Pretrained::kSampleRate, kHop, PeriodicHann()) {}

Matrix LogMel::Compute(Span<const float> samples, int frames) const {
  constexpr float kLeastEnergy = 1e-10F, kDecadesKept = 8;
  const int length = kHop * std::max(frames, kWindowFrames);
  const int sounding = std::min(frames, (Size(samples) + kFrameLength / 2) / kHop + 1);
  // Frames are centred, and the whole window is mirrored at its ends.
  std::vector<float> padded(sounding * kHop + kFrameLength);
  for (int i = 0; i < Size(padded); ++i) {
    const int at = i - kFrameLength / 2, place = std::min(std::abs(at), 2 * (length - 1) - at);
    padded[i] = place < Size(samples) ? samples[place] : 0;
  }
  const Matrix energies = spectrogram_.Energies(padded, sounding);
  float loudest = std::log10(kLeastEnergy);
  Matrix features(frames, energies.cols(), loudest);
  for (std::size_t i = 0; i < energies.size(); ++i) {
    features.data()[i] =
        std::log(std::max(kLeastEnergy, energies.data()[i])) * static_cast<float>(M_LOG10E);
    loudest = std::max(loudest, features.data()[i]);
  }
  for (float& value : Span<float>(features))
    value = (std::max(value, loudest - kDecadesKept) + 4) / 4;
  return features;
}

}  // namespace meant::whisper
