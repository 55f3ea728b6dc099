#pragma once

#include <vector>

#include "meant/base/binary.h"
#include "meant/base/span.h"
#include "meant/nnet/layers.h"

namespace meant {

/// The MLP of a hybrid model. Each layer reads a window of the steps below it (a time-delay
/// network). The last gives every pdf's log-likelihood up to a constant: its log-posterior less its
/// log-prior.
struct Tdnn {
  /// The network takes one step for this many frames, which halves its work.
  static constexpr int kFramesPerStep = 2;

  struct Layer {
    /// In frames and even for the first layer; in steps and odd for the others.
    int window = 1;
    /// A row for each input of the window, oldest first, and a column for each output.
    Matrix weights;
    std::vector<float> biases;

    int inputs() const { return weights.rows() / window; }
    int outputs() const { return weights.cols(); }
  };

  /// Random weights, for `windows.size()` hidden layers.
  static Tdnn Untrained(int inputs, const std::vector<int>& windows, int width, int num_pdfs);

  /// The frames that a step needs before its own, and as many after.
  int context() const;
  int num_pdfs() const { return layers.back().outputs(); }

  void Write(BinaryWriter& out) const;
  static Tdnn Read(BinaryReader& in, int inputs, int num_pdfs);

  std::vector<Layer> layers;
};

/// A network laid out for products. It refers to the network, which must outlive it, and is made
/// anew when that has changed.
class PackedTdnn {
 public:
  /// A hidden layer rectifies its sums, adds the middle of its window (but for the first), and
  /// scales each step to a mean square of one.
  struct Activations {
    nnet::Tensor sums;
    nnet::Tensor outputs;
    std::vector<float> scales;
  };

  explicit PackedTdnn(const Tdnn& network, bool for_learning = false);

  const Tdnn& network() const { return network_; }
  /// The last hidden layer, and the outputs. `features` has the context at both ends.
  nnet::Tensor LastHidden(const Matrix& features) const;
  Matrix Forward(const Matrix& features) const;

  /// The windows that a layer reads from the rows below it.
  StridedView Windows(int layer, const StridedView& below) const;
  Activations Hidden(int layer, const StridedView& below) const;

  std::vector<nnet::Linear> linears;

 private:
  const Tdnn& network_;
};

}  // namespace meant
