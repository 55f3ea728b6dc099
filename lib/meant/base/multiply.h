// Single-precision matrix products with vector instructions chosen at run time. The order of
// every sum is fixed.
#pragma once

#include <cstddef>

#include "meant/base/aligned.h"
#include "meant/base/matrix.h"

namespace meant {

/// A matrix that someone else owns. Rows may overlap, which splices frames without a copy.
struct StridedView {
  StridedView(const float* values, int num_rows, int num_cols, int row_step, int col_step = 1)
      : data(values), rows(num_rows), cols(num_cols), row_stride(row_step), col_stride(col_step) {}
  StridedView(const Matrix& matrix)  // NOLINT(google-explicit-constructor)
      : StridedView(matrix.data(), matrix.rows(), matrix.cols(), matrix.cols()) {}

  const float* Row(int row) const { return data + row * row_stride; }
  StridedView Rows(int first, int count) const {
    StridedView some = *this;
    some.data = Row(first);
    some.rows = count;
    return some;
  }
  StridedView Columns(int first, int count) const {
    return Transposed().Rows(first, count).Transposed();
  }
  StridedView Transposed() const {
    return {data, cols, rows, static_cast<int>(col_stride), static_cast<int>(row_stride)};
  }

  const float* data;
  int rows;
  int cols;
  std::ptrdiff_t row_stride;
  std::ptrdiff_t col_stride;
};

/// The right-hand side of a product, laid out in panels of columns. Worth keeping when reused.
class PackedMatrix {
 public:
  static constexpr int kPanelWidth = 32;

  PackedMatrix() = default;
  explicit PackedMatrix(const StridedView& matrix) { Pack(matrix); }
  /// Reuses the storage.
  void Pack(const StridedView& matrix);

  int rows() const { return rows_; }
  int cols() const { return cols_; }
  /// rows() × kPanelWidth values from column `first` on, padded with zeros.
  const float* Panel(int first) const {
    return values_.data() + static_cast<std::size_t>(first) * rows_;
  }

 private:
  int rows_ = 0;
  int cols_ = 0;
  AlignedVector<float> values_;
};

/// sum += left · right, where `sum` is row-major with `sum_stride` values from row to row.
void MultiplyAdd(const StridedView& left, const PackedMatrix& right, float* sum, int sum_stride);

/// The same without packing, which does not pay if one side of the product is thin. Either the
/// columns of `right` are adjacent, or its rows and the columns of `left` are.
void MultiplyAdd(const StridedView& left, const StridedView& right, float* sum, int sum_stride);

/// The packed product, with the rows shared among threads.
void ParallelMultiplyAdd(const StridedView& left, const PackedMatrix& right, float* sum,
                         int sum_stride);

float Dot(const float* a, const float* b, int count);

Matrix Multiply(const StridedView& left, const StridedView& right);

}  // namespace meant
