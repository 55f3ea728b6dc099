#include "meant/companions/captions/self_organising_map.h"

#include <algorithm>
#include <cmath>
#include <utility>

#include "meant/base/decompositions.h"
#include "meant/base/multiply.h"
#include "meant/base/span.h"
#include "meant/features/front_end.h"

namespace meant {
namespace {

constexpr int kOrderingEpochs = 8;
constexpr int kRefiningEpochs = 2;

Matrix OnPrincipalPlane(Matrix points, const MapShape& shape) {
  const int dim = points.cols();
  const auto count = static_cast<float>(points.rows());
  const Matrix means = Multiply(Matrix(1, points.rows(), 1 / count), points);
  SubtractMean({means.data(), means.data() + dim}, points);
  const Matrix scatter = Multiply(StridedView(points).Transposed(), points);
  DoubleMatrix covariance(dim, dim), identity(dim, dim);
  std::copy_n(scatter.data(), scatter.size(), covariance.data());
  for (int i = 0; i < dim; ++i) identity(i, i) = 1;
  const Matrix axes = GeneralisedEigenvectors(covariance, identity, std::min(2, dim));
  const Matrix stretched = Multiply(axes, scatter);

  Matrix map(shape.size(), dim);
  for (int unit = 0; unit < map.rows(); ++unit) std::copy_n(means.data(), dim, map.Row(unit));
  for (int axis = 0; axis < axes.rows(); ++axis) {
    const float variance = Dot(axes.Row(axis), stretched.Row(axis), dim) / count;
    // The longer side of the grid follows the first axis.
    const bool across = (axis == 0) == (shape.columns >= shape.rows);
    const int side = across ? shape.columns : shape.rows;
    for (int unit = 0; unit < map.rows(); ++unit) {
      const int place = across ? unit % shape.columns : unit / shape.columns;
      const float offset = std::sqrt(std::max(variance, 0.0F)) *
                           static_cast<float>(2 * place + 1 - side) / static_cast<float>(side);
      for (int i = 0; i < dim; ++i) map(unit, i) += offset * axes(axis, i);
    }
  }
  return map;
}

/// Moves each vector to the mean of all points, weighed by a Gaussian of the distance on the grid
/// from their nearest vector.
void Epoch(const Matrix& points, const MapShape& shape, float radius, Matrix& map) {
  const int dim = points.cols();
  Matrix sums(map.rows(), dim + 1);  // The last column counts the points.
  const std::vector<int> nearest = NearestRows(points, map);
  for (int n = 0; n < points.rows(); ++n) {
    float* sum = sums.Row(nearest[n]);
    for (int i = 0; i < dim; ++i) sum[i] += points(n, i);
    ++sum[dim];
  }
  // The floor keeps every weight a normal number, so a vector far from all points still has a mean.
  std::vector<float> falls(std::max(shape.rows, shape.columns));
  for (int d = 0; d < Size(falls); ++d) {
    falls[d] = std::max(1e-12F, std::exp(static_cast<float>(-d * d) / (2 * radius * radius)));
  }
  Matrix neighbourhood(map.rows(), map.rows());
  for (int a = 0; a < map.rows(); ++a) {
    const int row = a / shape.columns, column = a % shape.columns;
    float* weight = neighbourhood.Row(a);
    for (int r = 0; r < shape.rows; ++r) {
      for (int c = 0; c < shape.columns; ++c)
        *weight++ = falls[std::abs(r - row)] * falls[std::abs(c - column)];
    }
  }
  const Matrix pooled = Multiply(neighbourhood, sums);
  for (int unit = 0; unit < map.rows(); ++unit) {
    for (int i = 0; i < dim; ++i) map(unit, i) = pooled(unit, i) / pooled(unit, dim);
  }
}

/// The narrowest neighbourhood that still gives each vector enough points.
float FinalRadius(int num_points, const MapShape& shape) {
  constexpr double kEnoughPoints = 10;
  constexpr double kLeastRadius = 0.3;
  const double area = kEnoughPoints * shape.size() / num_points;
  return static_cast<float>(std::max(kLeastRadius, std::sqrt(area / (2 * M_PI))));
}

}  // namespace

Matrix TrainMap(const Matrix& points, const MapShape& shape) {
  const float last = FinalRadius(points.rows(), shape);
  const float first = std::max(last, static_cast<float>(std::max(shape.rows, shape.columns)) / 4);
  Matrix map = OnPrincipalPlane(points, shape);
  for (int epoch = 0; epoch < kOrderingEpochs; ++epoch) {
    const float done = static_cast<float>(epoch) / kOrderingEpochs;
    Epoch(points, shape, first * std::pow(last / first, done), map);
  }
  return RefineMap(points, shape, std::move(map));
}

Matrix RefineMap(const Matrix& points, const MapShape& shape, Matrix map) {
  for (int epoch = 0; epoch < kRefiningEpochs; ++epoch) {
    Epoch(points, shape, FinalRadius(points.rows(), shape), map);
  }
  return map;
}

std::vector<int> NearestRows(const Matrix& points, const Matrix& codebook) {
  constexpr int kBatch = 64;
  const int dim = codebook.cols(), size = codebook.rows();
  const PackedMatrix packed(StridedView(codebook).Transposed());
  // The nearest c to x has the largest x·c - |c|²/2.
  std::vector<float> offsets(size);
  for (int k = 0; k < size; ++k) offsets[k] = -0.5F * Dot(codebook.Row(k), codebook.Row(k), dim);
  std::vector<int> nearest;
  Matrix scores(kBatch, size);
  for (int first = 0; first < points.rows(); first += kBatch) {
    const int count = std::min(kBatch, points.rows() - first);
    for (int n = 0; n < count; ++n) std::copy_n(offsets.data(), size, scores.Row(n));
    MultiplyAdd({points.Row(first), count, dim, dim}, packed, scores.data(), size);
    for (int n = 0; n < count; ++n) nearest.push_back(ArgMax(scores.RowSpan(n)));
  }
  return nearest;
}

}  // namespace meant
