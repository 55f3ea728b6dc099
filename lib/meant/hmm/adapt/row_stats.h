#pragma once

#include <vector>

#include "meant/base/matrix.h"

namespace meant {

/// Which inputs each row of an affine transform may use, beside the bias.
enum class TransformForm { kBias, kDiagonal, kBlock, kFull };

/// With diagonal Gaussians, the likelihood of an affine transform W = [A b] falls apart by rows:
/// Σ_i w_i·k_i - ½ w_i·G_i·w_i. MLLR, fMLLR and MLLT differ only in what they add here.
struct RowStats {
  explicit RowStats(int dim);

  /// For each point x, with ξ = [x 1]: G_i += precision_i ξ ξᵀ and k_i += target_i ξ.
  void Add(const Matrix& points, const Matrix& precisions, const Matrix& targets);
  void AddScaled(const RowStats& other, double scale);
  RowStats& operator+=(const RowStats& other) {
    AddScaled(other, 1);
    return *this;
  }

  int dimension() const { return linear.rows(); }
  double& Quadratic(int row, int j, int k) { return quadratic(row, Packed(j, k)); }
  double Quadratic(int row, int j, int k) const { return quadratic(row, Packed(j, k)); }
  /// The columns of W that are free in a row.
  std::vector<int> FreeColumns(int row, TransformForm form) const;
  /// Of G_i, cut down to those columns.
  DoubleMatrix InverseQuadratic(int row, const std::vector<int>& columns) const;

  double frames = 0;
  /// k_i and the lower triangle of G_i, in row i.
  DoubleMatrix linear;
  DoubleMatrix quadratic;

 private:
  static int Packed(int j, int k) { return j < k ? Packed(k, j) : j * (j + 1) / 2 + k; }
};

/// [I 0].
Matrix IdentityTransform(int dim);

}  // namespace meant
