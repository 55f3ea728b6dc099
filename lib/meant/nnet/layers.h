// Layers, each with its backward pass. A backward pass is given the forward pass's input again, and
// `dy`, the gradient of the loss with respect to the output. A pretrained model learns only its
// low-rank updates.
#pragma once

#include <memory>
#include <utility>
#include <vector>

#include "meant/base/matrix.h"
#include "meant/nnet/tensor.h"
#include "meant/nnet/weights.h"

namespace meant::nnet {

/// Adds scale · upᵀ · down to a matrix of weights. With no rows it adds nothing.
struct LowRank {
  /// rank × inputs.
  Matrix down;
  /// rank × outputs.
  Matrix up;
  float scale = 1;

  int rank() const { return down.rows(); }
};

/// y = x · (W + update)ᵀ + bias. Copies share W.
class Linear {
 public:
  Linear() = default;
  /// `bias` may be empty.
  Linear(std::shared_ptr<const Weights> weights, std::vector<float> bias,
         std::shared_ptr<const Weights> transposed = nullptr)
      : weights_(std::move(weights)), transposed_(std::move(transposed)), bias_(std::move(bias)) {}

  /// The result includes `residual`, if there is one.
  Tensor Forward(const StridedView& x, const Tensor* residual = nullptr) const;
  /// Adds to `gradient`, if it has rows, and to `dx`, where an empty tensor counts as zeros.
  /// The first call makes a transposed copy of W, unless one was given.
  void Backward(const StridedView& x, const Tensor& dy, Tensor& dx);

  const Weights& weights() const { return *weights_; }

  LowRank update;
  /// Of the shape of `update` if that is being learnt, or else empty.
  LowRank gradient;

 private:
  std::shared_ptr<const Weights> weights_;
  std::shared_ptr<const Weights> transposed_;
  std::vector<float> bias_;
};

/// For a Linear that learns whole: adds the gradients of Wᵀ and of the bias.
void AddFullGradient(const StridedView& x, const Tensor& dy, Matrix& d_transposed,
                     std::vector<float>& d_bias);

/// A convolution over time with three taps, and zeros beyond both ends. It has no backward pass,
/// since nothing below it learns.
struct Convolution {
  static constexpr int kTaps = 3;

  /// Output i is centred on row i · stride.
  Tensor Forward(const StridedView& x) const;

  /// Its inputs are the three rows, one after another.
  Linear taps;
  int stride = 1;
};

struct LayerNorm {
  Tensor Forward(const StridedView& x) const;
  /// Adds to `dx`.
  void Backward(const Tensor& x, const Tensor& dy, Tensor& dx) const;

  std::vector<float> gain;
  std::vector<float> bias;
};

Tensor Gelu(const Tensor& x);
/// Turns dy into dx, in place.
void GeluBackward(const Tensor& x, Tensor& gradient);

}  // namespace meant::nnet
