#include "meant/nnet/tensor.h"

#include <algorithm>

#include "meant/base/aligned.h"
#include "meant/base/parallel.h"

namespace meant::nnet {

Tensor::Tensor(int rows, int cols)
    : rows_(rows),
      cols_(cols),
      capacity_(rows),
      values_(CacheLineAllocator<float>().allocate(size())) {}

void Tensor::Release::operator()(float* values) const {
  CacheLineAllocator<float>().deallocate(values, 0);
}

Tensor Tensor::Zeros(int rows, int cols) {
  Tensor zeros(rows, cols);
  std::fill_n(zeros.data(), zeros.size(), 0.0F);
  return zeros;
}

Tensor Tensor::CopyOf(const StridedView& values) {
  Tensor copy(values.rows, values.cols);
  for (int row = 0; row < values.rows; ++row) {
    const float* in = values.data + row * values.row_stride;
    float* out = copy.Row(row);
    if (values.col_stride == 1) {
      std::copy_n(in, values.cols, out);
    } else {
      for (int col = 0; col < values.cols; ++col) out[col] = in[col * values.col_stride];
    }
  }
  return copy;
}

Matrix Tensor::ToMatrix() const {
  Matrix matrix(rows_, cols_);
  std::copy_n(data(), size(), matrix.data());
  return matrix;
}

void Tensor::Append(const Tensor& more) {
  if (rows_ + more.rows_ > capacity_) {
    Tensor larger(std::max(rows_ + more.rows_, 2 * rows_), more.cols_);
    std::copy_n(data(), size(), larger.data());
    larger.rows_ = rows_;
    *this = std::move(larger);
  }
  std::copy_n(more.data(), more.size(), Row(rows_));
  rows_ += more.rows_;
}

void ForEachPart(int total, int size, const std::function<void(int, int)>& work) {
  ParallelFor(Parts(total, size),
              [&](int part) { work(part * size, std::min(size, total - part * size)); });
}

}  // namespace meant::nnet
