// Fits the weights of a linear cost to N-best lists whose errors are known. A hypothesis's
// probability goes as exp(-weights · features).
#pragma once

#include <vector>

namespace meant {

/// A value, or a weight, for each feature.
using FeatureVector = std::vector<float>;

double WeightedSum(const FeatureVector& weights, const FeatureVector& features);

/// A hypothesis for a recording whose words are known.
struct Marked {
  FeatureVector features;
  int errors;
};
using MarkedList = std::vector<Marked>;

/// -ln of the probability that the weights give to the hypotheses with few errors. Where all are
/// wrong, it matters little which is chosen, so such a list counts for little.
double LossOf(const std::vector<MarkedList>& lists, const FeatureVector& weights);

/// A Gaussian belief about a speaker's weights. One with no spread is fixed.
struct WeightPrior {
  FeatureVector mean;
  FeatureVector spread;
  /// Empty for zeros: no evidence for a sentence may count against it.
  FeatureVector least{};
};

/// The weights that make the loss and the prior's cost least, so little evidence moves them little.
FeatureVector FitWeights(const std::vector<MarkedList>& lists, const WeightPrior& prior);

}  // namespace meant
