#include "meant/rescore/clues.h"

#include <algorithm>
#include <cmath>
#include <numeric>

#include "meant/base/parallel.h"

namespace meant {
namespace {

// By Clue. With a closed grammar, general English counts backwards: it stands for the language
// model inside Whisper, which the grammar replaces.
constexpr std::array<float, kNumClues> kOpenWeights{0.85F, 0.25F, 0.05F, 0,    0.2F,
                                                    0.55F, 0.1F,  -0.4F, 1.8F, 1.7F};
constexpr std::array<float, kNumClues> kClosedWeights{0.65F, 0.45F, 0.1F,  1.4F, -0.25F,
                                                      0,     0,     -1.7F, 0,    1};
/// How far a speaker's weights are expected to lie from those.
constexpr std::array<float, kNumClues> kSpreads{0.15F, 0.2F, 0.1F, 0.15F, 0.05F,
                                                0.1F,  0.1F, 0.3F, 0.5F,  0.3F};

/// An option with one more error counts as so many nats less right.
constexpr double kCostOfError = 3;

/// -ln Σ exp(-cost) over the options.
double SoftLeast(const std::vector<Option>& options, const Clues& weights, double cost_of_error) {
  const std::vector<double> costs = MapEach(options, [&](const Option& option) {
    return weights.Dot(option.clues) + cost_of_error * option.errors;
  });
  const double least = costs[ArgMin(costs)];
  double sum = 0;
  for (const double cost : costs) sum += std::exp(least - cost);
  return least - std::log(sum);
}

}  // namespace

double Clues::Dot(const Clues& other) const {
  return std::inner_product(begin(), end(), other.begin(), 0.0);
}

Clues Clues::operator+(const Clues& other) const {
  Clues sum;
  std::transform(begin(), end(), other.begin(), sum.begin(), std::plus());
  return sum;
}

Clues UsualWeights(bool closed_grammar) { return closed_grammar ? kClosedWeights : kOpenWeights; }

FittedWeights FitWeights(const std::vector<std::vector<Option>>& recordings, const Clues& usual) {
  const auto cost_at = [&](const Clues& offsets) {
    ThrowIfCancelled();
    double cost = 0;
    for (int clue = 0; clue < kNumClues; ++clue)
      cost += std::pow(offsets[clue] / kSpreads[clue], 2) / 2;
    const Clues weights = usual + offsets;
    for (const std::vector<Option>& options : recordings) {
      if (!options.empty())
        cost += SoftLeast(options, weights, kCostOfError) - SoftLeast(options, weights, 0);
    }
    return cost;
  };
  // With so few weights, trying a step each way is fast enough, and needs no convexity.
  FittedWeights fitted{{}, cost_at({})};
  for (float step = 1; step > 0.05F;) {
    const double before = fitted.cost;
    for (int clue = 0; clue < kNumClues; ++clue) {
      for (const float sign : {1.0F, -1.0F}) {
        Clues tried = fitted.offsets;
        tried[clue] += sign * step * kSpreads[clue];
        // No recogniser's word may count against a sentence.
        if (clue <= kGrammarClue && usual[clue] + tried[clue] < 0) continue;
        if (const double cost = cost_at(tried); cost < fitted.cost) fitted = {tried, cost};
      }
    }
    if (fitted.cost == before) step /= 2;
  }
  return fitted;
}

}  // namespace meant
