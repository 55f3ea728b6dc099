#pragma once

#include <vector>

#include "meant/base/span.h"

namespace meant {

struct LabelledPoint {
  std::vector<float> features;
  bool is_positive;
};

/// 1 / (1 + exp(-weights · features)).
double Logistic(Span<const float> weights, Span<const float> features);

/// The likeliest weights under a Gaussian prior, which has a mean and a spread for each.
std::vector<float> FitLogistic(const std::vector<LabelledPoint>& points,
                               const std::vector<float>& mean, Span<const float> spreads);

}  // namespace meant
