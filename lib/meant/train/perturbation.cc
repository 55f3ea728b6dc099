#include "meant/train/perturbation.h"

#include <cmath>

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

}  // namespace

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

Audio Perturbation::Apply(Audio audio, Random& random) const {
  if (echo_level > 0) Reverberate(echo_level, reverberation_seconds, random, audio);
  if (noise_level > 0) AddNoise(noise_level, noise_colour, random, audio.samples);
  audio.sample_rate = static_cast<int>(std::lround(static_cast<float>(audio.sample_rate) * speed));
  return audio;
}

}  // namespace meant
