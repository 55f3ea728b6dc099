#include "meant/score/weight_fitting.h"

#include <gtest/gtest.h>

#include <cmath>

#include "meant/base/random.h"
#include "meant/base/span.h"

namespace meant {
namespace {

TEST(FitWeights, MovesToPlantedWeightsAsFarAsTheEvidenceAllows) {
  const WeightPrior prior{{0.8F, 0.25F, 1}, {0.2F, 0.2F, 0.2F}};
  const FeatureVector planted{0.8F, 0.75F, 1};
  Random random(1);
  std::vector<MarkedList> lists(300, MarkedList(4));
  for (MarkedList& list : lists) {
    // The least of the costs less Gumbel noise is a draw from their softmax.
    std::vector<double> costs;
    for (Marked& each : list) {
      each = {{3 * random.Normal(), 3 * random.Normal(), 0}, 9};
      costs.push_back(WeightedSum(planted, each.features) +
                      std::log(-std::log(1 - random.Uniform())));
    }
    list[ArgMin(costs)].errors = 0;
  }
  const FeatureVector many = FitWeights(lists, prior);
  EXPECT_NEAR(many[0], 0.8, 0.1);
  EXPECT_NEAR(many[1], 0.75, 0.1);
  EXPECT_EQ(many[2], 1);
  lists.resize(2);
  EXPECT_LT(FitWeights(lists, prior)[1], 0.55);
}

}  // namespace
}  // namespace meant
