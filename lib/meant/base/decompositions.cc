#include "meant/base/decompositions.h"

#include <Eigen/Eigenvalues>
#include <Eigen/LU>

namespace meant {
namespace {

// Eigen is column-major, so it sees the transpose; an inverse and a symmetric matrix do not mind.
Eigen::MatrixXd Transposed(const DoubleMatrix& matrix) {
  return Eigen::Map<const Eigen::MatrixXd>(matrix.data(), matrix.cols(), matrix.rows());
}

}  // namespace

DoubleMatrix Inverse(const DoubleMatrix& square) {
  const Eigen::MatrixXd transposed = Transposed(square).inverse();
  DoubleMatrix inverse(square.rows(), square.cols());
  std::copy_n(transposed.data(), inverse.size(), inverse.data());
  return inverse;
}

Matrix GeneralisedEigenvectors(const DoubleMatrix& between, const DoubleMatrix& within, int count) {
  const Eigen::GeneralizedSelfAdjointEigenSolver<Eigen::MatrixXd> solver(Transposed(between),
                                                                         Transposed(within));
  Matrix vectors(count, within.cols());
  for (int row = 0; row < count; ++row) {
    for (int col = 0; col < within.cols(); ++col) {
      vectors(row, col) = static_cast<float>(solver.eigenvectors()(col, within.cols() - 1 - row));
    }
  }
  return vectors;
}

}  // namespace meant
