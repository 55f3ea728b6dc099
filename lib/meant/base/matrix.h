#pragma once

#include <algorithm>
#include <cstddef>
#include <vector>

#include "meant/base/span.h"

namespace meant {

/// Row-major storage, so that headers need no Eigen. For products, see base/multiply.h.
template <typename T>
class BasicMatrix {
 public:
  BasicMatrix() = default;
  BasicMatrix(int rows, int cols, T value = T())
      : rows_(rows), cols_(cols), values_(static_cast<std::size_t>(rows) * cols, value) {}

  int rows() const { return rows_; }
  int cols() const { return cols_; }
  bool empty() const { return values_.empty(); }
  std::size_t size() const { return values_.size(); }
  T* data() { return values_.data(); }
  const T* data() const { return values_.data(); }
  T* Row(int row) { return data() + static_cast<std::size_t>(row) * cols_; }
  const T* Row(int row) const { return data() + static_cast<std::size_t>(row) * cols_; }
  T& operator()(int row, int col) { return Row(row)[col]; }
  const T& operator()(int row, int col) const { return Row(row)[col]; }
  Span<const T> RowSpan(int row) const { return Span<const T>(Row(row), cols_); }
  Span<const T> values() const { return values_; }

  BasicMatrix Block(int top, int left, int rows, int cols) const {
    BasicMatrix block(rows, cols);
    for (int row = 0; row < rows; ++row) std::copy_n(Row(top + row) + left, cols, block.Row(row));
    return block;
  }
  BasicMatrix PickRows(const std::vector<int>& rows) const {
    BasicMatrix picked(Size(rows), cols_);
    for (int n = 0; n < Size(rows); ++n) std::copy_n(Row(rows[n]), cols_, picked.Row(n));
    return picked;
  }

  /// The shapes must agree.
  BasicMatrix& operator+=(const BasicMatrix& other) {
    for (std::size_t i = 0; i < values_.size(); ++i) values_[i] += other.values_[i];
    return *this;
  }
  bool operator==(const BasicMatrix& other) const {
    return rows_ == other.rows_ && cols_ == other.cols_ && values_ == other.values_;
  }

 private:
  int rows_ = 0;
  int cols_ = 0;
  std::vector<T> values_;
};

/// The rows of all, one under another. Those that have rows must be equally wide.
template <typename T>
BasicMatrix<T> Stacked(const std::vector<BasicMatrix<T>>& parts) {
  int rows = 0, cols = 0;
  for (const BasicMatrix<T>& part : parts) {
    rows += part.rows();
    cols = std::max(cols, part.cols());
  }
  BasicMatrix<T> all(rows, cols);
  T* next = all.data();
  for (const BasicMatrix<T>& part : parts) next = std::copy_n(part.data(), part.size(), next);
  return all;
}

/// Features hold one frame a row.
using Matrix = BasicMatrix<float>;
/// For sums over many frames, and for probabilities.
using DoubleMatrix = BasicMatrix<double>;

}  // namespace meant
