#include "meant/score/weight_fitting.h"

#include <cmath>
#include <numeric>

#include "meant/base/coordinate_search.h"

namespace meant {
namespace {

/// A hypothesis with one more error counts as so many nats less right.
constexpr double kCostOfError = 3;

/// -ln Σ exp(-cost) over the list.
double SoftLeast(const MarkedList& list, const FeatureVector& weights, double cost_of_error) {
  const std::vector<double> costs = MapEach(list, [&](const Marked& each) {
    return WeightedSum(weights, each.features) + cost_of_error * each.errors;
  });
  const double least = costs[ArgMin(costs)];
  double sum = 0;
  for (const double cost : costs) sum += std::exp(least - cost);
  return least - std::log(sum);
}

}  // namespace

double WeightedSum(const FeatureVector& weights, const FeatureVector& features) {
  return std::inner_product(weights.begin(), weights.end(), features.begin(), 0.0);
}

double LossOf(const std::vector<MarkedList>& lists, const FeatureVector& weights) {
  double loss = 0;
  for (const MarkedList& list : lists) {
    if (!list.empty()) loss += SoftLeast(list, weights, kCostOfError) - SoftLeast(list, weights, 0);
  }
  return loss;
}

FeatureVector FitWeights(const std::vector<MarkedList>& lists, const WeightPrior& prior) {
  return CoordinateSearch(prior.mean, prior.spread, [&](const FeatureVector& weights) {
    double cost = 0;
    for (int i = 0; i < Size(weights); ++i) {
      if (weights[i] < (prior.least.empty() ? 0 : prior.least[i])) return HUGE_VAL;
      if (prior.spread[i] > 0)
        cost += std::pow((weights[i] - prior.mean[i]) / prior.spread[i], 2) / 2;
    }
    return cost + LossOf(lists, weights);
  });
}

}  // namespace meant
