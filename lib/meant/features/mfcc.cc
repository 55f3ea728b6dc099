#include "meant/features/mfcc.h"

#include <algorithm>
#include <cmath>
#include <limits>

#include "meant/base/error.h"

namespace meant {
namespace {

constexpr float kLeastEnergy = std::numeric_limits<float>::epsilon();

float HighHz(const MfccOptions& options) {
  return options.high_hz + (options.high_hz > 0 ? 0 : static_cast<float>(options.sample_rate) / 2);
}

Matrix CepstralTransform(const MfccOptions& options) {
  constexpr int kMostCepstra = 256;
  const int filters = options.num_filters;
  if (options.num_cepstra < 1 || options.num_cepstra > std::min(filters, kMostCepstra)) {
    throw Error("the number of cepstra must be from 1 to the number of mel filters");
  }
  const double lifter = options.lifter;
  if (!(lifter >= 0 && std::isfinite(lifter))) throw Error("the lifter must be 0 or more");
  Matrix transform(1 + filters, options.num_cepstra);
  transform(0, 0) = 1;
  for (int c = 1; c < options.num_cepstra; ++c) {
    const double lift = lifter > 0 ? 1 + lifter / 2 * std::sin(M_PI * c / lifter) : 1;
    for (int filter = 0; filter < filters; ++filter) {
      transform(1 + filter, c) = static_cast<float>(lift * std::sqrt(2.0 / filters) *
                                                    std::cos(M_PI * c * (filter + 0.5) / filters));
    }
  }
  return transform;
}

}  // namespace

MfccOptions MfccOptions::Kaldi(int rate) {
  MfccOptions options;
  options.sample_rate = rate;
  return options;
}

MfccOptions MfccOptions::Paper(int rate) {
  MfccOptions options = Kaldi(rate);
  options.window = Window::kHamming;
  options.num_filters = 26;
  return options;
}

void MfccOptions::Write(BinaryWriter& out) const {
  for (const int value : {sample_rate, static_cast<int>(window), num_filters, num_cepstra}) {
    out.Int(value);
  }
  for (const float value :
       {frame_length_ms, frame_shift_ms, preemphasis, low_hz, high_hz, lifter, dynamic_range_db}) {
    out.Float(value);
  }
}

MfccOptions MfccOptions::Read(BinaryReader& in) {
  MfccOptions options;
  options.sample_rate = in.Int(1000, 768000);
  options.window = static_cast<Window>(in.Int(0, static_cast<int>(Window::kHamming)));
  options.num_filters = in.Int();
  options.num_cepstra = in.Int();
  for (float* value :
       {&options.frame_length_ms, &options.frame_shift_ms, &options.preemphasis, &options.low_hz,
        &options.high_hz, &options.lifter, &options.dynamic_range_db}) {
    *value = in.Float();
  }
  try {
    const Mfcc checked(options);
  } catch (const Error& error) {
    in.Require(false, error.what());
  }
  return options;
}

Mfcc::Mfcc(const MfccOptions& options)
    : options_(options),
      framer_(options),
      bank_(options.num_filters, options.low_hz, HighHz(options), options.sample_rate,
            framer_.padded_length()),
      noise_(1 + bank_.size(), 1),
      transform_(CepstralTransform(options)) {
  if (!(options.dynamic_range_db >= 0)) throw Error("the dynamic range must be 0 dB or more");
  bank_.Apply(framer_.WhiteNoiseSpectrum(), &noise_[1]);
}

Matrix Mfcc::Energies(Span<const float> samples) const {
  Matrix energies(framer_.NumFrames(samples.size()), 1 + bank_.size());
  PowerSpectrum spectrum(framer_.padded_length());
  std::vector<float> frame(framer_.padded_length());
  for (int t = 0; t < energies.rows(); ++t) {
    energies(t, 0) = framer_.Extract(samples, t, frame.data());
    bank_.Apply(spectrum.Compute(frame.data()), &energies(t, 1));
  }
  return energies;
}

Matrix Mfcc::Compute(Span<const float> samples) const {
  const Matrix energies = Energies(samples);
  float noise_energy = 0;
  if (options_.dynamic_range_db > 0) {
    for (int t = 0; t < energies.rows(); ++t) noise_energy = std::max(noise_energy, energies(t, 0));
    noise_energy *= std::pow(10.0F, -options_.dynamic_range_db / 10);
  }
  const float least = noise_energy > 0 ? std::numeric_limits<float>::min() : kLeastEnergy;

  Matrix cepstra(energies.rows(), transform_.cols());
  for (int t = 0; t < energies.rows(); ++t) {
    for (int i = 0; i < energies.cols(); ++i) {
      const float level = std::log(std::max(energies(t, i) + noise_energy * noise_[i], least));
      for (int c = 0; c < cepstra.cols(); ++c) cepstra(t, c) += level * transform_(i, c);
    }
  }
  return cepstra;
}

}  // namespace meant
