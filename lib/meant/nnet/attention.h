// Scaled dot-product attention. Heads lie side by side in the columns of queries, keys and values.
// The weights exist only for a few queries at a time, and the backward pass computes them again.
#pragma once

#include <vector>

#include "meant/base/multiply.h"
#include "meant/nnet/tensor.h"

namespace meant::nnet {

/// What attention reads, or the gradients with respect to that.
struct AttentionInputs {
  Tensor queries;
  Tensor keys;
  Tensor values;
};

/// Keys and values that every query sees, laid out once for any number of queries.
class KvCache {
 public:
  KvCache() = default;
  /// `bias` has a number for each key, which is added to its scores: a key with a bias of log n
  /// counts as n keys.
  KvCache(const Tensor& keys, const Tensor& values, int heads, std::vector<float> bias);

  Tensor Attend(const Tensor& queries) const;
  /// `inputs` holds the queries, and the keys and values that this was made from.
  AttentionInputs AttendBackward(const AttentionInputs& inputs, const Tensor& dy) const;

  /// How one head shares each query's attention among the first `keys` keys.
  Tensor Shares(const StridedView& queries, int head, int keys) const;

 private:
  int heads() const { return static_cast<int>(keys_.size()); }

  int head_width_ = 0;
  /// For each head. The keys are transposed.
  std::vector<PackedMatrix> keys_;
  std::vector<PackedMatrix> values_;
  std::vector<float> bias_;
};

/// Causal attention in a tree of tokens: a node sees itself and its ancestors. A sentence is a tree
/// with one branch; a beam, or a list of sentences, shares what its members begin with.
///
/// `parents`, the keys and the values have an entry for each node, with -1 as a root's parent.
/// The queries are those of the last nodes.
Tensor AttendToAncestors(const AttentionInputs& inputs, const std::vector<int>& parents, int heads);
AttentionInputs AttendToAncestorsBackward(const AttentionInputs& inputs,
                                          const std::vector<int>& parents, int heads,
                                          const Tensor& dy);

}  // namespace meant::nnet
