#include "meant/rescore/features.h"

#include <algorithm>
#include <cmath>
#include <numeric>

#include "meant/base/coordinate_search.h"

namespace meant {
namespace {

/// A hypothesis with one more error counts as so many nats less right.
constexpr double kCostOfError = 3;

/// -ln Σ exp(-cost) over the list.
double SoftLeast(const MarkedList& list, const Features& weights, double cost_of_error) {
  const std::vector<double> costs = MapEach(list, [&](const Marked& each) {
    return weights.Dot(each.features) + cost_of_error * each.errors;
  });
  const double least = costs[ArgMin(costs)];
  double sum = 0;
  for (const double cost : costs) sum += std::exp(least - cost);
  return least - std::log(sum);
}

}  // namespace

double Features::Dot(const Features& other) const {
  return std::inner_product(begin(), end(), other.begin(), 0.0);
}

Features Features::operator+(const Features& other) const {
  Features sum;
  std::transform(begin(), end(), other.begin(), sum.begin(), std::plus());
  return sum;
}

double LossOf(const std::vector<MarkedList>& lists, const Features& weights) {
  double loss = 0;
  for (const MarkedList& list : lists) {
    if (!list.empty()) loss += SoftLeast(list, weights, kCostOfError) - SoftLeast(list, weights, 0);
  }
  return loss;
}

Features FitOffsets(const std::vector<MarkedList>& lists, const WeightPrior& prior) {
  return CoordinateSearch(Features(), prior.spread, [&](const Features& offsets) {
    const Features weights = prior.mean + offsets;
    double cost = 0;
    for (int feature = 0; feature < kNumFeatures; ++feature) {
      // No evidence for a sentence may count against it.
      if (weights[feature] < 0) return HUGE_VAL;
      if (offsets[feature] != 0) cost += std::pow(offsets[feature] / prior.spread[feature], 2) / 2;
    }
    return cost + LossOf(lists, weights);
  });
}

}  // namespace meant
