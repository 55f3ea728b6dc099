#pragma once

#include <array>
#include <vector>

#include "meant/pretrained/weight_cache.h"

namespace meant::parakeet {

/// From frames of 10 ms to frames of 80, by three convolutions over time and frequency that each
/// halve both. It has no backward pass, since nothing in it learns.
class Subsampling {
 public:
  static constexpr int kFactor = 8;

  Subsampling(const Checkpoint& checkpoint, const LayerReader& read);

  nnet::Tensor Forward(const Matrix& mel) const;

 private:
  /// Of 3 × 3, for each channel alone. A row of `taps` has one tap of every channel.
  struct Filter {
    Matrix taps;
    std::vector<float> bias;
  };

  /// An image has a row for each band of each frame, and a column for each channel; or one column,
  /// which serves them all. This gives so many of the halved frames, from `first` on.
  static nnet::Tensor Halve(const Filter& filter, const StridedView& image, int bands, int first,
                            int count);

  std::array<Filter, 3> filters_;
  std::array<nnet::Linear, 2> mixers_;
  nnet::Linear output_;
};

}  // namespace meant::parakeet
