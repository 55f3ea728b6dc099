#include "meant/base/logistic_regression.h"

#include <cmath>
#include <numeric>

#include "meant/base/decompositions.h"

namespace meant {

double Logistic(Span<const float> weights, Span<const float> features) {
  return 1 /
         (1 + std::exp(-std::inner_product(weights.begin(), weights.end(), features.begin(), 0.0)));
}

/// Newton's method, on a convex cost. Half steps cannot overshoot.
std::vector<float> FitLogistic(const std::vector<LabelledPoint>& points,
                               const std::vector<float>& mean, Span<const float> spreads) {
  constexpr int kIterations = 24;
  const int size = Size(mean);
  std::vector<float> weights = mean;
  for (int iteration = 0; iteration < kIterations; ++iteration) {
    std::vector<double> gradient(size);
    DoubleMatrix curvature(size, size);
    for (int i = 0; i < size; ++i) {
      curvature(i, i) = 1 / (spreads[i] * spreads[i]);
      gradient[i] = (weights[i] - mean[i]) * curvature(i, i);
    }
    for (const auto& [features, is_positive] : points) {
      const double probability = Logistic(weights, features);
      for (int i = 0; i < size; ++i) {
        gradient[i] += (probability - (is_positive ? 1 : 0)) * features[i];
        for (int j = 0; j < size; ++j)
          curvature(i, j) += probability * (1 - probability) * features[i] * features[j];
      }
    }
    const DoubleMatrix inverse = Inverse(curvature);
    for (int i = 0; i < size; ++i)
      weights[i] -= static_cast<float>(
          std::inner_product(gradient.begin(), gradient.end(), inverse.Row(i), 0.0) / 2);
  }
  return weights;
}

}  // namespace meant
