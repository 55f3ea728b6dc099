#include "meant/nnet/layers.h"

#include <algorithm>

#include "meant/base/span.h"
#include "meant/nnet/kernels.h"
#include "meant/nnet/rows.h"

namespace meant::nnet {
namespace {

/// scale · x · factorᵀ: a few numbers for each row.
Tensor Project(const StridedView& x, const Matrix& factor, float scale) {
  Tensor thin = Tensor::Zeros(x.rows, factor.rows());
  if (factor.empty()) return thin;
  ForEachPart(x.rows, kRowsAtOnce, [&](int first, int count) {
    MultiplyAdd(x.Rows(first, count), StridedView(factor).Transposed(), thin.Row(first),
                thin.cols());
  });
  for (float& value : Span<float>(thin)) value *= scale;
  return thin;
}

/// One tile of sum += thin · factor.
void AddExpansion(const Tensor& thin, const Matrix& factor, const Tile& tile, Tensor& sum) {
  if (factor.empty()) return;
  MultiplyAdd(thin.Rows(tile.row, tile.rows), StridedView(factor).Columns(tile.col, tile.cols),
              sum.Row(tile.row) + tile.col, sum.cols());
}

/// sum += thinᵀ · wide.
void AddOuterProducts(const Tensor& thin, const StridedView& wide, Matrix& sum) {
  constexpr int kColsAtOnce = 192;
  ForEachPart(wide.cols, kColsAtOnce, [&](int first, int count) {
    MultiplyAdd(StridedView(thin).Transposed(), wide.Columns(first, count), sum.data() + first,
                sum.cols());
  });
}

}  // namespace

Tensor Linear::Forward(const StridedView& x, const Tensor* residual) const {
  const Tensor thin = Project(x, update.down, update.scale);
  Tensor y(x.rows, weights_->outputs());
  const auto start = [&](const Tile& tile) {
    for (int row = tile.row; row < tile.row + tile.rows; ++row) {
      float* out = y.Row(row) + tile.col;
      if (bias_.empty()) {
        std::fill_n(out, tile.cols, 0.0F);
      } else {
        std::copy_n(&bias_[tile.col], tile.cols, out);
      }
      if (residual != nullptr) AddScaled(residual->Row(row) + tile.col, 1, tile.cols, out);
    }
    AddExpansion(thin, update.up, tile, y);
  };
  weights_->MultiplyAdd(x, start, y);
  return y;
}

void Linear::Backward(const StridedView& x, const Tensor& dy, Tensor& dx) {
  const Tensor d_thin = Project(dy, update.up, update.scale);
  if (gradient.rank() > 0) {
    AddOuterProducts(Project(x, update.down, update.scale), dy, gradient.up);
    AddOuterProducts(d_thin, x, gradient.down);
  }
  if (!transposed_) transposed_ = weights_->Transposed();
  const bool fresh = dx.size() == 0;
  if (fresh) dx = Tensor(x.rows, x.cols);
  const auto start = [&](const Tile& tile) {
    for (int row = tile.row; fresh && row < tile.row + tile.rows; ++row) {
      std::fill_n(dx.Row(row) + tile.col, tile.cols, 0.0F);
    }
    AddExpansion(d_thin, update.down, tile, dx);
  };
  transposed_->MultiplyAdd(dy, start, dx);
}

void AddFullGradient(const StridedView& x, const Tensor& dy, Matrix& d_transposed,
                     std::vector<float>& d_bias) {
  ParallelMultiplyAdd(x.Transposed(), PackedMatrix(dy), d_transposed.data(), d_transposed.cols());
  for (int row = 0; row < dy.rows(); ++row) AddScaled(dy.Row(row), 1, dy.cols(), d_bias.data());
}

Tensor Convolution::Forward(const StridedView& x) const {
  Tensor padded = Tensor::Zeros(x.rows + kTaps - 1, x.cols);
  for (int row = 0; row < x.rows; ++row) std::copy_n(x.Row(row), x.cols, padded.Row(row + 1));
  // Rows that overlap make it a product, with nothing unfolded.
  return taps.Forward({padded.data(), Parts(x.rows, stride), kTaps * x.cols, stride * x.cols});
}

Tensor LayerNorm::Forward(const StridedView& x) const {
  Tensor y(x.rows, x.cols);
  ForEachRow(x.rows, [&](int row) {
    NormaliseRow(x.Row(row), gain.data(), bias.data(), x.cols, y.Row(row));
  });
  return y;
}

void LayerNorm::Backward(const Tensor& x, const Tensor& dy, Tensor& dx) const {
  ForEachRow(x.rows(), [&](int row) {
    NormaliseRowBackward(x.Row(row), gain.data(), dy.Row(row), x.cols(), dx.Row(row));
  });
}

Tensor Gelu(const Tensor& x) {
  Tensor y(x.rows(), x.cols());
  ForEachRow(x.rows(), [&](int row) { GeluRow(x.Row(row), x.cols(), y.Row(row)); });
  return y;
}

void GeluBackward(const Tensor& x, Tensor& gradient) {
  ForEachRow(x.rows(), [&](int row) { GeluRowBackward(x.Row(row), x.cols(), gradient.Row(row)); });
}

}  // namespace meant::nnet
