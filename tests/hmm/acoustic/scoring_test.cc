#include <gtest/gtest.h>

#include "meant/hmm/acoustic/blended_scorer.h"
#include "meant/hmm/acoustic/cached_scorer.h"
#include "meant/hmm/acoustic/gmm_scorer.h"
#include "meant/hmm/acoustic/tdnn_scorer.h"
#include "support/acoustics.h"
#include "support/targets.h"

namespace meant::testing {
namespace {

double WeightedLogDensity(const GmmSet& gmms, int g, const float* frame) {
  double log_density = std::log(double{gmms.weights[g]});
  for (int i = 0; i < gmms.dimension(); ++i) {
    const double offset = frame[i] - gmms.means(g, i), variance = gmms.variances(g, i);
    log_density -= (std::log(2 * M_PI * variance) + offset * offset / variance) / 2;
  }
  return log_density;
}

double LogDensity(const GmmSet& gmms, int pdf, const float* frame) {
  long double density = 0;
  for (int g = gmms.firsts[pdf]; g < gmms.firsts[pdf + 1]; ++g) {
    density += std::exp(static_cast<long double>(WeightedLogDensity(gmms, g, frame)));
  }
  return static_cast<double>(std::log(density));
}

void ExpectPlainScores(const GmmSet& gmms, const Matrix& frames) {
  const PackedGmms packed(gmms);
  GmmScorer scorer(packed, frames);
  FrameCosts costs(scorer);
  std::vector<float> shares;
  for (int t = 0; t < frames.rows(); ++t) {
    for (int pdf = 0; pdf < gmms.num_pdfs(); ++pdf) {
      const double expected = LogDensity(gmms, pdf, frames.Row(t));
      const double tolerance = 2e-4 + 2e-6 * std::abs(expected);
      ASSERT_NEAR(costs(t, pdf), -expected, tolerance);
      ASSERT_NEAR(packed.Posteriors(pdf, frames.Row(t), shares), expected, tolerance);
      for (int n = 0; n < Size(shares); ++n) {
        const double own = WeightedLogDensity(gmms, gmms.firsts[pdf] + n, frames.Row(t));
        ASSERT_NEAR(shares[n], std::exp(own - expected), tolerance);
      }
    }
  }
}

TEST(GmmScorer, EqualsDoubleArithmeticOnEveryTarget) {
  OnEveryTarget([] {
    Random random(1);
    for (const int dim : {1, 8, 39}) {
      const GmmSet gmms = RandomGmms({1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 17, 33}, dim, 1, random);
      ExpectPlainScores(gmms, RandomMatrix(kBlockFrames + 3, dim, random));
      // So far out that no density fits a float.
      ExpectPlainScores(gmms, RandomMatrix(2, dim, random, 8, 12));
    }
  });
}

/// The outputs of a layer at the step that begins at `frame`, straight from the definition.
std::vector<double> PlainForward(const Tdnn& network, const Matrix& features, int layer,
                                 int frame) {
  const auto& [window, weights, biases] = network.layers[layer];
  std::vector<double> inputs, middle(biases.size());
  for (int place = 0; place < window; ++place) {
    if (layer == 0) {
      const int t = frame + place - (window - Tdnn::kFramesPerStep) / 2;
      const float* row = features.Row(std::clamp(t, 0, features.rows() - 1));
      inputs.insert(inputs.end(), row, row + features.cols());
      continue;
    }
    const auto below = PlainForward(network, features, layer - 1,
                                    frame + (place - window / 2) * Tdnn::kFramesPerStep);
    inputs.insert(inputs.end(), below.begin(), below.end());
    if (place == window / 2) middle = below;
  }
  std::vector<double> outputs(biases.begin(), biases.end());
  for (int j = 0; j < Size(outputs); ++j) {
    for (int i = 0; i < Size(inputs); ++i) outputs[j] += inputs[i] * weights(i, j);
  }
  if (layer + 1 == Size(network.layers)) return outputs;
  double mean_square = 0;
  for (int j = 0; j < Size(outputs); ++j) {
    outputs[j] = std::max(outputs[j], 0.0) + middle[j];
    mean_square += outputs[j] * outputs[j] / Size(outputs);
  }
  for (double& output : outputs) output /= std::sqrt(mean_square);
  return outputs;
}

TEST(TdnnScorer, EqualsAPlainForwardPassOnEveryTargetAndInAnyOrder) {
  Random random(2);
  const Tdnn network = RandomNetwork(3, {4, 3, 1, 3}, 18, 5, random);
  for (const int length : {1, 2, 17, 96, 97, 131}) {
    const Matrix features = RandomMatrix(length, 3, random);
    std::vector<std::vector<double>> expected(length);
    std::vector<int> order;
    for (int t = 0; t < length; ++t) {
      expected[t] = PlainForward(network, features, 4, t - t % Tdnn::kFramesPerStep);
      order.push_back(t);
    }
    OnEveryTarget([&] {
      const PackedTdnn packed(network);
      CachedScorer scorer(std::make_unique<TdnnScorer>(packed, features), length);
      FrameCosts costs(scorer);
      for (const int t : order) {
        for (int pdf = 0; pdf < 5; ++pdf) ASSERT_NEAR(costs(t, pdf), -expected[t][pdf], 1e-3);
      }
      random.Shuffle(order);
    });
  }
}

TEST(CachedScorer, GivesTheSameCostsInAnyOrder) {
  Random random(3);
  const Matrix table = RandomMatrix(113, 4, random);
  CachedScorer scorer(std::make_unique<TableScorer>(table));
  FrameCosts costs(scorer);
  for (int i = 0; i < 500; ++i) {
    const int frame = random.Below(table.rows());
    const int pdf = random.Below(table.cols());
    ASSERT_EQ(costs(frame, pdf), table(frame, pdf));
  }
}

TEST(BlendedScorer, WeighsItsParts) {
  BlendedScorer blend;
  blend.Add(0.5F, std::make_unique<TableScorer>(Matrix(20, 2, 6)));
  blend.Add(2, std::make_unique<TableScorer>(Matrix(20, 2, 10)));
  EXPECT_EQ(FrameCosts(blend)(19, 1), 23);
}

}  // namespace
}  // namespace meant::testing
