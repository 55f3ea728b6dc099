#include "meant/features/mfcc.h"

#include <algorithm>
#include <cmath>
#include <limits>

#include "meant/base/error.h"

namespace meant {
namespace {

constexpr int kBlockFrames = PowerSpectrum::kBlockFrames;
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
  Matrix transform(options.num_cepstra, 1 + filters);
  transform(0, 0) = 1;
  for (int c = 1; c < options.num_cepstra; ++c) {
    const double lift = Lift(c, lifter);
    for (int filter = 0; filter < filters; ++filter) {
      transform(c, 1 + filter) = static_cast<float>(lift * std::sqrt(2.0 / filters) *
                                                    std::cos(M_PI * c * (filter + 0.5) / filters));
    }
  }
  return transform;
}

std::vector<float> WhiteNoiseEnergies(const Framer& framer, const MelBank& bank) {
  const std::vector<float> spectrum = framer.WhiteNoiseSpectrum();
  Matrix power(Size(spectrum), kBlockFrames);
  for (int bin = 0; bin < power.rows(); ++bin) power(bin, 0) = spectrum[bin];
  Matrix filtered(kBlockFrames, bank.size());
  bank.Apply(power, filtered);
  std::vector<float> energies(1 + bank.size(), 1);
  std::copy_n(filtered.Row(0), bank.size(), &energies[1]);
  return energies;
}

}  // namespace

double Lift(int index, double lifter) {
  return lifter > 0 ? 1 + lifter / 2 * std::sin(M_PI * index / lifter) : 1;
}

bool AddNoiseFloor(float dynamic_range_db, const std::vector<float>& white_noise, Matrix& rows) {
  if (dynamic_range_db == 0) return false;
  float level = 0;
  for (int t = 0; t < rows.rows(); ++t) level = std::max(level, rows(t, 0));
  level *= std::pow(10.0F, -dynamic_range_db / 10);
  for (int t = 0; t < rows.rows(); ++t) {
    for (int i = 0; i < Size(white_noise); ++i) rows(t, i) += level * white_noise[i];
  }
  return level > 0;
}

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

void Mfcc::Write(BinaryWriter& out) const {
  const MfccOptions& o = options_;
  for (const int value :
       {o.sample_rate, static_cast<int>(o.window), o.num_filters, o.num_cepstra}) {
    out.Int(value);
  }
  for (const float value : {o.frame_length_ms, o.frame_shift_ms, o.preemphasis, o.low_hz, o.high_hz,
                            o.lifter, o.dynamic_range_db}) {
    out.Float(value);
  }
}

Mfcc Mfcc::Read(BinaryReader& in) {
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
    return Mfcc(options);
  } catch (const Error& error) {
    in.Require(false, error.what());
    throw;
  }
}

Mfcc::Mfcc(const MfccOptions& options)
    : options_(options),
      framer_(options),
      spectrum_(framer_.padded_length()),
      bank_(options.num_filters, options.low_hz, HighHz(options), options.sample_rate,
            framer_.padded_length()),
      noise_(WhiteNoiseEnergies(framer_, bank_)),
      transform_(StridedView(CepstralTransform(options)).Transposed()) {
  if (!(options.dynamic_range_db >= 0)) throw Error("the dynamic range must be 0 dB or more");
}

Matrix Mfcc::Energies(Span<const float> samples) const {
  Matrix energies(framer_.NumFrames(samples.size()), 1 + bank_.size());
  Matrix frames(kBlockFrames, framer_.padded_length());
  Matrix power(spectrum_.num_bins(), kBlockFrames);
  Matrix filtered(kBlockFrames, bank_.size());
  for (int first = 0; first < energies.rows(); first += kBlockFrames) {
    const int count = std::min(kBlockFrames, energies.rows() - first);
    for (int i = 0; i < count; ++i) {
      energies(first + i, 0) = framer_.Extract(samples, first + i, frames.Row(i));
    }
    spectrum_.Compute(frames, power);
    bank_.Apply(power, filtered);
    for (int i = 0; i < count; ++i) {
      std::copy_n(filtered.Row(i), bank_.size(), &energies(first + i, 1));
    }
  }
  const bool floored = AddNoiseFloor(options_.dynamic_range_db, noise_, energies);
  const float least = floored ? std::numeric_limits<float>::min() : kLeastEnergy;
  for (float& energy : Span<float>(energies)) energy = std::max(energy, least);
  return energies;
}

Matrix Mfcc::Compute(Span<const float> samples) const {
  Matrix energies = Energies(samples);
  for (float& energy : Span<float>(energies)) energy = std::log(energy);
  Matrix cepstra(energies.rows(), transform_.cols());
  MultiplyAdd(energies, transform_, cepstra.data(), cepstra.cols());
  return cepstra;
}

}  // namespace meant
