#pragma once

#include <cmath>
#include <vector>

namespace meant {

/// A filter of the second order. Frequencies are shares of the sample rate, below one half.
class Biquad {
 public:
  static Biquad LowPass(double frequency, double q) { return {frequency, q, 1, 0, 0}; }
  /// Its gain at the centre is one.
  static Biquad BandPass(double frequency, double q) { return {frequency, q, 0, 1 / q, 0}; }
  static Biquad HighPass(double frequency, double q) { return {frequency, q, 0, 0, 1}; }

  void Filter(std::vector<float>& samples) const {
    double first = 0, second = 0;
    for (float& sample : samples) {
      const double in = sample + 1e-20, out = b0_ * in + first;  // Never subnormal.
      first = b1_ * in - a1_ * out + second;
      second = b2_ * in - a2_ * out;
      sample = static_cast<float>(out);
    }
  }

 private:
  /// The bilinear transform of (low + band·s + high·s²) / (1 + s/q + s²).
  Biquad(double frequency, double q, double low, double band, double high) {
    const double k = std::tan(M_PI * frequency), norm = 1 / (k * k + k / q + 1);
    b0_ = (low * k * k + band * k + high) * norm;
    b1_ = 2 * (low * k * k - high) * norm;
    b2_ = (low * k * k - band * k + high) * norm;
    a1_ = 2 * (k * k - 1) * norm;
    a2_ = (k * k - k / q + 1) * norm;
  }

  double b0_, b1_, b2_, a1_, a2_;
};

inline float AmplitudeOf(float decibels) { return std::pow(10.0F, decibels / 20); }

}  // namespace meant
