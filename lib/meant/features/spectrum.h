#pragma once

#include <vector>

#include "meant/base/matrix.h"

namespace meant {

/// Squared magnitudes of the Fourier transform, for a block of frames at once. Each frame has a
/// vector lane to itself, so the transform needs no shuffling and fills the widest registers.
/// Immutable, so threads may share one.
class PowerSpectrum {
 public:
  static constexpr int kBlockFrames = 8;

  /// `size` is a power of two, and at least 4.
  explicit PowerSpectrum(int size);

  int num_bins() const { return size_ / 2 + 1; }
  /// `frames` has kBlockFrames rows of `size` samples. `power` must have a row for each bin and
  /// a column for each frame.
  void Compute(const Matrix& frames, Matrix& power) const;

 private:
  int size_;
  /// exp(-2πik / size) for k from 0 to size / 2, as real and imaginary parts in turn.
  std::vector<float> twiddles_;
  /// The bit-reversal permutation of size / 2 items.
  std::vector<int> reversed_;
};

}  // namespace meant
