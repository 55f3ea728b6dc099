#include "meant/hmm/train/projections.h"

#include <algorithm>

#include "meant/base/decompositions.h"
#include "meant/base/multiply.h"
#include "meant/features/front_end.h"
#include "meant/hmm/adapt/fmllr.h"

namespace meant {
namespace {

// Added to diagonals as a share of them, so that a tiny corpus gives no singular matrix.
constexpr double kRidge = 1e-4;

}  // namespace

LdaStats::LdaStats(int num_pdfs, int cepstra, int window)
    : sums(num_pdfs, cepstra * window + 1), scatter(cepstra * window, cepstra * window) {}

void LdaStats::Add(const std::vector<Occupancy>& occupancies, const Matrix& cepstra) {
  const int dim = scatter.cols();
  const int context = dim / cepstra.cols() / 2;
  const Matrix padded = PadEdges(cepstra, context, context);
  Matrix points(Size(occupancies), dim);
  for (int n = 0; n < points.rows(); ++n) {
    std::copy_n(padded.Row(occupancies[n].frame), dim, points.Row(n));
    double* sum = sums.Row(occupancies[n].pdf);
    for (int i = 0; i < dim; ++i) sum[i] += points(n, i);
    ++sum[dim];
  }
  const Matrix products = Multiply(StridedView(points).Transposed(), points);
  for (std::size_t i = 0; i < scatter.size(); ++i) scatter.data()[i] += products.data()[i];
}

LdaStats& LdaStats::operator+=(const LdaStats& other) {
  sums += other.sums;
  scatter += other.scatter;
  return *this;
}

Matrix LdaStats::Estimate(int dim) const {
  const int size = scatter.cols();
  std::vector<double> total(size + 1);
  DoubleMatrix explained(size, size);
  for (int pdf = 0; pdf < sums.rows(); ++pdf) {
    const double* sum = sums.Row(pdf);
    if (sum[size] == 0) continue;
    for (int j = 0; j <= size; ++j) total[j] += sum[j];
    for (int j = 0; j < size; ++j) {
      for (int k = 0; k < size; ++k) explained(j, k) += sum[j] * sum[k] / sum[size];
    }
  }
  const double frames = total[size];
  DoubleMatrix between(size, size);
  DoubleMatrix within(size, size);
  for (int j = 0; j < size; ++j) {
    for (int k = 0; k < size; ++k) {
      between(j, k) = (explained(j, k) - total[j] * total[k] / frames) / frames;
      within(j, k) = (scatter(j, k) - explained(j, k)) / frames;
    }
    within(j, j) += kRidge * (scatter(j, j) / frames + 1);
  }
  return GeneralisedEigenvectors(between, within, dim);
}

void AddMlltStats(const GmmSet& gmms, const PackedGmms& packed,
                  const std::vector<Occupancy>& occupancies, const Matrix& features,
                  RowStats& stats) {
  Matrix offsets(Size(occupancies), features.cols());
  Matrix precisions(Size(occupancies), features.cols());
  std::vector<float> shares;
  for (int n = 0; n < offsets.rows(); ++n) {
    const auto& [frame, pdf, weight, leaving] = occupancies[n];
    packed.Posteriors(pdf, features.Row(frame), shares);
    const int g = gmms.firsts[pdf] + ArgMax(shares);
    for (int i = 0; i < offsets.cols(); ++i) {
      offsets(n, i) = features(frame, i) - gmms.means(g, i);
      precisions(n, i) = weight / gmms.variances(g, i);
    }
    stats.frames += weight;
  }
  stats.Add(offsets, precisions, Matrix(offsets.rows(), offsets.cols()));
}

Matrix EstimateMllt(RowStats stats) {
  // It is fMLLR with no targets, once the bias has been cut loose from the other columns.
  const int dim = stats.dimension();
  for (int row = 0; row < dim; ++row) {
    for (int col = 0; col < dim; ++col) {
      stats.Quadratic(row, col, dim) = 0;
      stats.Quadratic(row, col, col) += kRidge * stats.Quadratic(row, dim, dim);
    }
  }
  return SolveFmllr(stats, TransformForm::kFull).Block(0, 0, dim, dim);
}

}  // namespace meant
