#pragma once

#include <functional>
#include <memory>

#include "meant/base/multiply.h"
#include "meant/nnet/tensor.h"

namespace meant::nnet {

/// The part of a product that one thread computes at a time.
struct Tile {
  int row;
  int rows;
  int col;
  int cols;
};

/// A frozen matrix W of outputs × inputs, laid out for fast products.
class Weights {
 public:
  /// Tiles start at multiples of this many outputs.
  static constexpr int kTileCols = 64;
  /// Fills a tile of the sum with what the product is added to.
  using Start = std::function<void(const Tile&)>;

  Weights(int outputs, int inputs) : outputs_(outputs), inputs_(inputs) {}
  virtual ~Weights() = default;

  int outputs() const { return outputs_; }
  int inputs() const { return inputs_; }

  /// sum += x · Wᵀ on all threads, with `start` called on each tile while it is in the cache
  /// anyway. The bytes of a row of the result depend neither on the threads nor on the other rows.
  /// The columns of `x` must be adjacent.
  virtual void MultiplyAdd(const StridedView& x, const Start& start, Tensor& sum) const = 0;
  /// Writes the weights of one output, as the products see them.
  virtual void CopyRow(int output, float* row) const = 0;
  /// Wᵀ at the same precision, for a backward pass.
  virtual std::shared_ptr<const Weights> Transposed() const = 0;

 protected:
  /// Shares the tiles of a product among the threads.
  void ForEachTile(int rows, const std::function<void(const Tile&)>& work) const;
  /// Rows of W, from `first` on.
  Tensor CopyRows(int first, int count) const;

 private:
  int outputs_;
  int inputs_;
};

/// Keeps a copy of `values` in 32-bit floats. For 8 bits, see nnet/quantised.h.
std::shared_ptr<const Weights> FloatWeights(const StridedView& values);

}  // namespace meant::nnet
