// Made-up sounds whose truth is known.
#pragma once

#include <cmath>
#include <initializer_list>
#include <random>

#include "meant/audio/audio.h"

namespace meant::testing {

inline Audio Zeros(double seconds, int rate = 16000) {
  return {std::vector<float>(std::lround(seconds * rate)), rate};
}

inline Audio Tone(double seconds, double hz, double amplitude, int rate = 16000) {
  Audio audio = Zeros(seconds, rate);
  int n = 0;
  for (float& sample : audio.samples) {
    sample = static_cast<float>(amplitude * std::sin(2 * M_PI * hz * n++ / rate));
  }
  return audio;
}

/// Adds white noise.
inline Audio Noisy(Audio audio, float rms, unsigned seed = 1) {
  std::mt19937 random(seed);
  std::normal_distribution<float> normal(0, rms);
  for (float& sample : audio.samples) sample += normal(random);
  return audio;
}

inline Audio Scaled(Audio audio, float gain, float offset = 0) {
  for (float& sample : audio.samples) sample = gain * sample + offset;
  return audio;
}

inline Audio Joined(std::initializer_list<Audio> parts) {
  Audio audio{{}, parts.begin()->sample_rate};
  for (const Audio& part : parts) {
    audio.samples.insert(audio.samples.end(), part.samples.begin(), part.samples.end());
  }
  return audio;
}

/// Without the edges, where filters and codecs ring.
inline std::vector<float> Middle(const Audio& audio) {
  return {audio.samples.begin() + 1000, audio.samples.end() - 1000};
}

/// The largest difference between two sequences, or infinity if their lengths differ.
template <typename Values>
float LargestDifference(const Values& a, const Values& b) {
  if (a.size() != b.size()) return HUGE_VALF;
  float largest = 0;
  for (std::size_t i = 0; i < a.size(); ++i) {
    const float difference = std::abs(a.data()[i] - b.data()[i]);
    if (std::isnan(difference)) return HUGE_VALF;
    largest = std::max(largest, difference);
  }
  return largest;
}

}  // namespace meant::testing
