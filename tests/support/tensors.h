// Random tensors, and the comparisons that tests of networks make.
#pragma once

#include <cmath>
#include <functional>
#include <vector>

#include "meant/base/parallel.h"
#include "meant/base/random.h"
#include "meant/base/span.h"
#include "meant/nnet/tensor.h"

namespace meant::testing {

inline nnet::Tensor RandomTensor(int rows, int cols, Random& random) {
  nnet::Tensor tensor(rows, cols);
  for (float& value : Span<float>(tensor)) value = random.Normal();
  return tensor;
}

inline std::vector<float> ValuesOf(Span<const float> values) {
  return {values.begin(), values.end()};
}

/// The length of the difference, as a share of the length of `truth`.
inline double RelativeError(Span<const float> values, Span<const float> truth) {
  if (values.size() != truth.size()) return HUGE_VAL;
  double error = 0, length = 0;
  for (std::size_t i = 0; i < truth.size(); ++i) {
    error += std::pow(double{values[i]} - truth[i], 2);
    length += std::pow(truth[i], 2);
  }
  return std::sqrt(error / length);
}

/// The slope of `loss` as `values` move along `direction`, by differences of the fourth order.
inline double SlopeAlong(Span<float> values, Span<const float> direction, double step,
                         const std::function<double()>& loss) {
  const std::vector<float> start = ValuesOf(values);
  const auto at = [&](double distance) {
    for (std::size_t i = 0; i < start.size(); ++i) {
      values[i] = static_cast<float>(start[i] + distance * direction[i]);
    }
    return loss();
  };
  const double slope = (8 * (at(step) - at(-step)) - (at(2 * step) - at(-2 * step))) / (12 * step);
  std::copy(start.begin(), start.end(), values.begin());
  return slope;
}

/// What `compute` returns on so many threads.
template <typename Compute>
auto OnThreads(int jobs, const Compute& compute) {
  SetJobs(jobs);
  auto result = compute();
  SetJobs(0);
  return result;
}

}  // namespace meant::testing
