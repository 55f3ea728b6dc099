// The layers that a Conformer has beside those of nnet/layers.h, each with its backward pass.
// Several recordings may lie one after another in the rows, so that each weight is read once for
// all.
#pragma once

#include <vector>

#include "meant/nnet/attention.h"

namespace meant::nnet {

/// The rows of one recording.
struct RowRange {
  int first;
  int count;
};
using RowRanges = std::vector<RowRange>;

Tensor Silu(const Tensor& x);
Tensor SiluBackward(const Tensor& x, const Tensor& dy);
/// The left half of the columns, gated by the right.
Tensor Glu(const Tensor& x);
Tensor GluBackward(const Tensor& x, const Tensor& dy);

/// Filters each column over time, with zeros beyond the ends of each recording.
struct DepthwiseConvolution {
  Tensor Forward(const Tensor& x, const RowRanges& recordings) const;
  Tensor Backward(const Tensor& dy, const RowRanges& recordings) const;

  /// An odd number of rows, the earliest first.
  Matrix taps;
  std::vector<float> bias;
};

/// Transformer-XL's self-attention: frame i gives frame j the score (q + u)·k + (q + v)·p(i − j).
struct RelativeAttention {
  /// `distances` holds p(d), from the longest d down to minus that.
  Tensor Forward(const AttentionInputs& inputs, const Tensor& distances,
                 const RowRanges& recordings) const;
  AttentionInputs Backward(const AttentionInputs& inputs, const Tensor& distances,
                           const RowRanges& recordings, const Tensor& dy) const;

  /// u and v, with a row for each head.
  Matrix content_bias;
  Matrix distance_bias;
};

}  // namespace meant::nnet
