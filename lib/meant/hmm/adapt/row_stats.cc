#include "meant/hmm/adapt/row_stats.h"

#include <algorithm>

#include "meant/base/decompositions.h"
#include "meant/base/multiply.h"
#include "meant/base/span.h"

namespace meant {
namespace {

template <typename T>
void AddTo(DoubleMatrix& sum, const BasicMatrix<T>& term, double scale = 1) {
  for (std::size_t i = 0; i < sum.size(); ++i) sum.data()[i] += scale * term.data()[i];
}

}  // namespace

RowStats::RowStats(int dim) : linear(dim, dim + 1), quadratic(dim, Packed(dim, dim) + 1) {}

void RowStats::Add(const Matrix& points, const Matrix& precisions, const Matrix& targets) {
  // Few enough points at a time for the cache, and for sums in single precision.
  constexpr int kChunk = 128;
  const int dim = dimension();
  Matrix extended(kChunk, dim + 1, 1);
  Matrix products(kChunk, quadratic.cols());
  for (int first = 0; first < points.rows(); first += kChunk) {
    const int count = std::min(kChunk, points.rows() - first);
    for (int n = 0; n < count; ++n) {
      float* point = extended.Row(n);
      std::copy_n(points.Row(first + n), dim, point);
      for (int j = 0; j <= dim; ++j) {
        float* out = &products(n, Packed(j, 0));
        const float factor = point[j];
        for (int k = 0; k <= j; ++k) out[k] = factor * point[k];
      }
    }
    const auto chunk = [&](StridedView matrix, int row) { return matrix.Rows(row, count); };
    AddTo(quadratic, Multiply(chunk(precisions, first).Transposed(), chunk(products, 0)));
    AddTo(linear, Multiply(chunk(targets, first).Transposed(), chunk(extended, 0)));
  }
}

void RowStats::AddScaled(const RowStats& other, double scale) {
  frames += scale * other.frames;
  AddTo(linear, other.linear, scale);
  AddTo(quadratic, other.quadratic, scale);
}

std::vector<int> RowStats::FreeColumns(int row, TransformForm form) const {
  // Three blocks are the cepstra and their two orders of deltas; or, after LDA, the strong,
  // middling and weak directions.
  const auto block = [&](int index) { return 3 * index / dimension(); };
  std::vector<int> columns;
  for (int col = 0; col < dimension(); ++col) {
    if (form == TransformForm::kFull || (form == TransformForm::kDiagonal && col == row) ||
        (form == TransformForm::kBlock && block(col) == block(row))) {
      columns.push_back(col);
    }
  }
  columns.push_back(dimension());
  return columns;
}

DoubleMatrix RowStats::InverseQuadratic(int row, const std::vector<int>& columns) const {
  DoubleMatrix part(Size(columns), Size(columns));
  for (int j = 0; j < Size(columns); ++j) {
    for (int k = 0; k < Size(columns); ++k) part(j, k) = Quadratic(row, columns[j], columns[k]);
  }
  return Inverse(part);
}

Matrix IdentityTransform(int dim) {
  Matrix identity(dim, dim + 1);
  for (int i = 0; i < dim; ++i) identity(i, i) = 1;
  return identity;
}

}  // namespace meant
