#pragma once

#include <cstddef>
#include <vector>

#include "meant/base/span.h"

namespace meant {

/// The numbers are stored in models.
enum class Window { kPovey = 0, kHamming = 1 };

struct FrameOptions {
  int sample_rate = 16000;
  float frame_length_ms = 25;
  float frame_shift_ms = 10;
  float preemphasis = 0.97F;
  Window window = Window::kPovey;
};

/// Cuts samples into overlapping frames, whole ones only, as Kaldi does with no dither.
class Framer {
 public:
  /// Throws Error if an option is out of range.
  explicit Framer(const FrameOptions& options);

  int length() const { return Size(window_); }
  int shift() const { return shift_; }
  /// The least power of two that holds a frame.
  int padded_length() const { return padded_length_; }
  int NumFrames(std::size_t num_samples) const;

  /// Writes the length() samples of a frame, less their mean, pre-emphasised and windowed.
  /// Returns their energy before pre-emphasis.
  float Extract(Span<const float> samples, int frame, float* out) const;

  /// The expected power spectrum of a frame of white noise whose expected energy is 1.
  std::vector<float> WhiteNoiseSpectrum() const;

 private:
  int shift_;
  int padded_length_ = 2;
  float preemphasis_;
  std::vector<float> window_;
};

}  // namespace meant
