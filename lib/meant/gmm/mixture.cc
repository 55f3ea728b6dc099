#include "meant/gmm/mixture.h"

#include <algorithm>
#include <cmath>

#include "meant/base/multiply.h"

namespace meant {
namespace {

/// Each row is x, then x², then 1.
Matrix Moments(const Matrix& frames) {
  const int dimension = frames.cols();
  Matrix moments(frames.rows(), 2 * dimension + 1, 1);
  for (int t = 0; t < frames.rows(); ++t) {
    for (int i = 0; i < dimension; ++i) {
      moments(t, i) = frames(t, i);
      moments(t, dimension + i) = frames(t, i) * frames(t, i);
    }
  }
  return moments;
}

}  // namespace

std::vector<float> ShareOut(const PackedGmms& mixture, const Matrix& frames, Matrix& shares) {
  const Matrix moments = Moments(frames);
  shares = Multiply(StridedView(moments).Columns(0, 2 * frames.cols()),
                    StridedView(mixture.coefficients).Transposed());
  std::vector<float> densities;
  for (int t = 0; t < frames.rows(); ++t) {
    const Span<float> row(shares.Row(t), shares.cols());
    for (int k = 0; k < Size(row); ++k) row[k] += mixture.constants[k];
    constexpr float kNegligible = -16;
    const float most = row[ArgMax(row)];
    float sum = 0;
    for (float& share : row) sum += share = share - most < kNegligible ? 0 : std::exp(share - most);
    for (float& share : row) share /= sum;
    densities.push_back(most + std::log(sum));
  }
  return densities;
}

GmmSet MixtureOf(const Matrix& frames, const Matrix& shares) {
  constexpr float kPriorFrames = 8, kPriorSpread = 0.4F, kLeastFrames = 0.01F;
  const int count = shares.cols(), dimension = frames.cols();
  const Matrix sums = Multiply(StridedView(shares).Transposed(), Moments(frames));
  std::vector<float> all(sums.cols());
  for (int k = 0; k < count; ++k) {
    for (int i = 0; i < sums.cols(); ++i) all[i] += sums(k, i) / static_cast<float>(frames.rows());
  }
  GmmSet mixture{{0, count}, {}, Matrix(count, dimension), Matrix(count, dimension)};
  for (int k = 0; k < count; ++k) {
    const float own = sums(k, 2 * dimension) + kLeastFrames;
    mixture.weights.push_back(own / static_cast<float>(frames.rows()));
    for (int i = 0; i < dimension; ++i) {
      const float mean = mixture.means(k, i) = (sums(k, i) + kLeastFrames * all[i]) / own;
      const float scatter = std::max(sums(k, dimension + i) - own * mean * mean, 0.0F);
      const float spread = std::max(all[dimension + i] - all[i] * all[i], 1e-3F);
      mixture.variances(k, i) =
          (scatter + kPriorFrames * kPriorSpread * spread) / (own + kPriorFrames) + 0.01F * spread;
    }
  }
  return mixture;
}

GmmSet FitMixture(const Matrix& frames, int gaussians) {
  constexpr int kIterations = 10;
  gaussians = std::min(gaussians, frames.rows());
  Matrix shares(frames.rows(), gaussians, 1 / static_cast<float>(gaussians));
  GmmSet mixture = MixtureOf(frames, shares);
  for (int k = 0; k < gaussians; ++k) {
    const std::int64_t frame =
        std::int64_t{frames.rows()} * (2 * k + 1) / (std::int64_t{2} * gaussians);
    std::copy_n(frames.Row(static_cast<int>(frame)), frames.cols(), mixture.means.Row(k));
  }
  for (int iteration = 0; iteration < kIterations; ++iteration) {
    ShareOut(PackedGmms(mixture), frames, shares);
    mixture = MixtureOf(frames, shares);
  }
  return mixture;
}

Matrix AdaptedMeans(const GmmSet& mixture, const Matrix& frames) {
  constexpr float kRelevanceFrames = 6;
  Matrix shares, means = mixture.means;
  ShareOut(PackedGmms(mixture), frames, shares);
  const GmmSet seen = MixtureOf(frames, shares);
  for (int k = 0; k < mixture.num_gaussians(); ++k) {
    const float count = seen.weights[k] * static_cast<float>(frames.rows());
    for (int i = 0; i < frames.cols(); ++i)
      means(k, i) += count / (count + kRelevanceFrames) * (seen.means(k, i) - means(k, i));
  }
  return means;
}

}  // namespace meant
