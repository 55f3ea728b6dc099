#include "meant/hmm/adapt/fmllr.h"

#include <algorithm>
#include <cmath>
#include <numeric>
#include <utility>

#include "meant/base/multiply.h"
#include "meant/features/front_end.h"
#include "meant/hmm/acoustic/gmm_stats.h"

namespace meant {
namespace {

using Vector = std::vector<double>;

double Dot(const Vector& a, const Vector& b) {
  return std::inner_product(a.begin(), a.end(), b.begin(), 0.0);
}

Vector Times(const DoubleMatrix& matrix, const Vector& vector) {
  Vector product(matrix.rows());
  for (int j = 0; j < matrix.rows(); ++j) {
    for (int k = 0; k < matrix.cols(); ++k) product[j] += matrix(j, k) * vector[k];
  }
  return product;
}

/// One row's part of the problem, over its free columns.
struct RowProblem {
  std::vector<int> columns;
  DoubleMatrix inverse_quadratic;
  /// G⁻¹ k, the answer if there were no determinant.
  Vector unconstrained;

  /// The best row, given the direction in which it grows the determinant.
  Vector Solve(const Vector& cofactors, double frames) const {
    Vector row = Times(inverse_quadratic, cofactors);
    const double a = Dot(cofactors, row);
    const double b = Dot(cofactors, unconstrained);
    // Of the two roots, the one that keeps the determinant's sign.
    const double step = (std::sqrt(b * b + 4 * a * frames) - b) / (2 * a);
    for (int j = 0; j < Size(row); ++j) row[j] = step * row[j] + unconstrained[j];
    return row;
  }
};

/// Keeps `inverse` the inverse of A when `change` is added to one of A's rows (Sherman-Morrison).
void UpdateInverse(DoubleMatrix& inverse, int row, const Vector& change) {
  const int dim = inverse.rows();
  Vector through(dim);
  for (int j = 0; j < dim; ++j) {
    for (int k = 0; k < dim; ++k) through[k] += change[j] * inverse(j, k);
  }
  for (int j = 0; j < dim; ++j) {
    const double factor = inverse(j, row) / (1 + through[row]);
    for (int k = 0; k < dim; ++k) inverse(j, k) -= factor * through[k];
  }
}

}  // namespace

void AddFmllrStats(const PackedGmms& gmms, const std::vector<Occupancy>& occupancies,
                   const Matrix& features, const Matrix& transform, RowStats& stats) {
  const Matrix scored = ApplyAffine(transform, features);
  const int dim = features.cols();
  Matrix points(Size(occupancies), dim);
  Matrix precisions(Size(occupancies), dim);
  Matrix targets(Size(occupancies), dim);
  std::vector<float> shares;
  for (int n = 0; n < Size(occupancies); ++n) {
    const auto& [frame, pdf, weight, leaving] = occupancies[n];
    std::copy_n(features.Row(frame), dim, points.Row(n));
    gmms.Posteriors(pdf, scored.Row(frame), shares);
    for (int m = 0; m < Size(shares); ++m) {
      if (shares[m] < kLeastShare) continue;
      const float share = weight * shares[m];
      const float* coefficients = gmms.coefficients.Row(gmms.firsts[pdf] + m);
      for (int i = 0; i < dim; ++i) targets(n, i) += share * coefficients[i];
      for (int i = 0; i < dim; ++i) precisions(n, i) -= 2 * share * coefficients[dim + i];
      stats.frames += share;
    }
  }
  stats.Add(points, precisions, targets);
}

RowStats FmllrPrior(const GmmSet& gmms) {
  const int dim = gmms.dimension();
  Matrix precisions(gmms.num_gaussians(), dim);
  Matrix targets(gmms.num_gaussians(), dim);
  RowStats prior(dim);
  for (int g = 0; g < gmms.num_gaussians(); ++g) {
    const float weight = gmms.weights[g] / static_cast<float>(gmms.num_pdfs());
    for (int i = 0; i < dim; ++i) {
      precisions(g, i) = weight / gmms.variances(g, i);
      targets(g, i) = precisions(g, i) * gmms.means(g, i);
    }
  }
  prior.frames = 1;
  prior.Add(gmms.means, precisions, targets);
  const Matrix spread = Multiply(StridedView(precisions).Transposed(), gmms.variances);
  for (int i = 0; i < dim; ++i) {
    for (int j = 0; j < dim; ++j) prior.Quadratic(i, j, j) += spread(i, j);
  }
  return prior;
}

Matrix SolveFmllr(const RowStats& stats, TransformForm form) {
  const int dim = stats.dimension();
  std::vector<RowProblem> problems(dim);
  DoubleMatrix inverse(dim, dim);
  for (int row = 0; row < dim; ++row) {
    RowProblem& problem = problems[row];
    problem.columns = stats.FreeColumns(row, std::max(form, TransformForm::kDiagonal));
    problem.inverse_quadratic = stats.InverseQuadratic(row, problem.columns);
    Vector linear;
    for (const int col : problem.columns) linear.push_back(stats.linear(row, col));
    problem.unconstrained = Times(problem.inverse_quadratic, linear);
    inverse(row, row) = 1;
  }

  constexpr int kSweeps = 25;
  Matrix transform = IdentityTransform(dim);
  for (int sweep = 0; sweep < kSweeps; ++sweep) {
    for (int row = 0; row < dim; ++row) {
      const std::vector<int>& columns = problems[row].columns;
      Vector cofactors(columns.size());
      for (int j = 0; j + 1 < Size(columns); ++j) cofactors[j] = inverse(columns[j], row);
      const Vector best = problems[row].Solve(cofactors, stats.frames);
      Vector change(dim + 1);
      for (int j = 0; j < Size(columns); ++j) {
        float& value = transform(row, columns[j]);
        const double before = std::exchange(value, static_cast<float>(best[j]));
        change[columns[j]] = value - before;
      }
      UpdateInverse(inverse, row, change);
    }
  }
  return transform;
}

TransformForm FmllrOptions::Form(double frames) const {
  if (frames >= least_full_frames) return TransformForm::kFull;
  return frames >= least_block_frames ? TransformForm::kBlock : TransformForm::kDiagonal;
}

Matrix EstimateFmllr(RowStats stats, const RowStats& prior, const FmllrOptions& options) {
  const TransformForm form = options.Form(stats.frames);
  stats.AddScaled(prior, options.prior_frames);
  return SolveFmllr(stats, form);
}

void Fmllr::Learn(const PackedGmms& gmms, const RowStats& prior,
                  const std::vector<std::vector<Occupancy>>& occupancies,
                  const std::function<const Matrix&(int)>& features, const FmllrOptions& options) {
  const RowStats earlier = stats;
  for (int round = 0; round < 2; ++round) {
    stats = earlier;
    for (int n = 0; n < Size(occupancies); ++n) {
      AddFmllrStats(gmms, occupancies[n], features(n), transform, stats);
    }
    transform = EstimateFmllr(stats, prior, options);
  }
}

}  // namespace meant
