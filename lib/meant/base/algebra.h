// Eigen views of our matrices. Slow to compile: for source files only.
#pragma once

#include <Eigen/Core>

#include "meant/base/matrix.h"

namespace meant {

template <typename T>
using RowMajor = Eigen::Matrix<T, Eigen::Dynamic, Eigen::Dynamic, Eigen::RowMajor>;

template <typename T>
Eigen::Map<RowMajor<T>> View(BasicMatrix<T>& matrix) {
  return {matrix.data(), matrix.rows(), matrix.cols()};
}

template <typename T>
Eigen::Map<const RowMajor<T>> View(const BasicMatrix<T>& matrix) {
  return {matrix.data(), matrix.rows(), matrix.cols()};
}

template <typename Derived>
Matrix ToMatrix(const Eigen::MatrixBase<Derived>& values) {
  Matrix matrix(static_cast<int>(values.rows()), static_cast<int>(values.cols()));
  View(matrix) = values.template cast<float>();
  return matrix;
}

}  // namespace meant
