#include "meant/audio/perturbation.h"

#include <algorithm>
#include <cmath>

#include "meant/audio/biquad.h"
#include "meant/base/multiply.h"
#include "meant/base/span.h"

namespace meant {
namespace {

/// Schroeder's parallel comb filters.
void Reverberate(float level, float seconds, Random& random, Audio& audio) {
  constexpr int kCombs = 6;
  const std::vector<float> dry = audio.samples;
  std::vector<float> echo(dry.size());
  for (int comb = 0; comb < kCombs; ++comb) {
    const float delay = random.Uniform(0.008F, 0.045F);
    const int lag = static_cast<int>(delay * static_cast<float>(audio.sample_rate));
    const float feedback = (comb % 2 == 0 ? 1.0F : -1.0F) * std::pow(1e-3F, delay / seconds);
    std::fill(echo.begin(), echo.end(), 0.0F);
    for (int i = lag; i < Size(dry); ++i) {
      echo[i] = feedback * (dry[i - lag] + echo[i - lag]) + 1e-6F;  // Never subnormal.
      audio.samples[i] += level / kCombs * echo[i];
    }
  }
}

void AddNoise(float level, float colour, Random& random, std::vector<float>& samples) {
  const float power =
      Dot(samples.data(), samples.data(), Size(samples)) / static_cast<float>(samples.size());
  const float amplitude = level * std::sqrt(3 * power * (1 - colour * colour));
  float noise = 0;
  for (float& sample : samples) {
    noise = colour * noise + random.Uniform(-amplitude, amplitude);
    sample += noise;
  }
}

/// Butterworth's filter, as `sections` of the second order.
void Cut(Biquad (*section)(double, double), float hz, int sections, Audio& audio) {
  const double frequency = double{hz} / audio.sample_rate;
  for (int n = 0; n < sections && 0 < frequency && frequency < 0.5; ++n)
    section(frequency, 0.5 / std::cos(M_PI * (2 * n + 1) / (4 * sections))).Filter(audio.samples);
}

void Tilt(float decibels, Audio& audio) {
  constexpr double kPivotHz = 1500;
  const auto pull = static_cast<float>(1 - std::exp(-2 * M_PI * kPivotHz / audio.sample_rate));
  const float gain = AmplitudeOf(decibels / 2);
  float low = 0;
  for (float& sample : audio.samples) {
    low += pull * (sample - low) + 1e-20F;
    sample = low / gain + (sample - low) * gain;
  }
}

void Overload(float decibels, std::vector<float>& samples) {
  float peak = 0;
  for (const float sample : samples) peak = std::max(peak, std::abs(sample));
  const float gain = AmplitudeOf(decibels);
  for (float& sample : samples) sample = std::clamp(gain * sample, -peak, peak);
}

}  // namespace

Perturbation Perturbation::DrawChannel(Random& random) {
  Perturbation channel;
  if (random.Below(3) == 0) channel.echo_level = random.Uniform(0.2F, 2.5F);
  channel.reverberation_seconds = random.Uniform(0.1F, 0.8F);
  if (random.Below(3) == 0) channel.low_hz = random.Uniform(80, 550);
  if (random.Below(4) == 0) channel.high_hz = random.Uniform(1800, 3800);
  channel.steepness = 1 + random.Below(4);
  channel.tilt_db = random.Uniform(-12, 12);
  if (random.Below(6) == 0) channel.overload_db = random.Uniform(3, 25);
  return channel;
}

Perturbation Perturbation::Draw(Random& random) {
  Perturbation perturbation;
  perturbation.speed = std::exp(random.Uniform(-0.16F, 0.18F));
  const float decibels_down = random.Uniform(10, 45);
  perturbation.noise_level = std::pow(10.0F, -decibels_down / 20);
  perturbation.noise_colour = 1 - std::pow(random.Uniform(0.1F, 1), 2.0F);
  if (random.Below(2) == 0) perturbation.echo_level = random.Uniform(0.2F, 1.5F);
  perturbation.reverberation_seconds = random.Uniform(0.1F, 0.5F);
  return perturbation;
}

Perturbation Perturbation::DrawTake(Random& random) {
  // Rates in a simple ratio need only a small filter.
  constexpr float kSteps = 160;
  Perturbation take;
  take.speed = std::round(kSteps * random.Uniform(0.9F, 1.1F)) / kSteps;
  take.gain_db = random.Uniform(-6, 6);
  return take;
}

Audio Perturbation::Apply(Audio audio, Random& random) const {
  if (echo_level > 0) Reverberate(echo_level, reverberation_seconds, random, audio);
  if (noise_level > 0) AddNoise(noise_level, noise_colour, random, audio.samples);
  Cut(Biquad::HighPass, low_hz, steepness, audio);
  Cut(Biquad::LowPass, high_hz, steepness, audio);
  if (tilt_db != 0) Tilt(tilt_db, audio);
  if (overload_db > 0) Overload(overload_db, audio.samples);
  const float gain = AmplitudeOf(gain_db);
  for (float& sample : audio.samples) sample *= gain;
  audio.sample_rate = static_cast<int>(std::lround(static_cast<float>(audio.sample_rate) * speed));
  return audio;
}

}  // namespace meant
