#include "meant/hmm/acoustic/semi_continuous.h"

#include <gtest/gtest.h>

#include "support/acoustics.h"

namespace meant {
namespace {

double CostByDefinition(const Codebooks& codebooks, int pdf, const float* frame) {
  const auto& [codebook, weights] = codebooks.mixtures[pdf];
  const Matrix& centres = codebooks.centres[codebook];
  double density = 0;
  for (int k = 0; k < centres.rows(); ++k) {
    double kernel = weights[k];
    for (int i = 0; i < centres.cols(); ++i) {
      const double z = (frame[i] - centres(k, i)) / codebooks.width;
      kernel *= std::exp(-z * z / 2) / (codebooks.width * std::sqrt(2 * M_PI));
    }
    density += kernel;
  }
  return -std::log(density);
}

TEST(SemiContinuousScorer, GivesTheWeightedSumOfTheKernelsInAnyOrderOfAsking) {
  Random random(1);
  for (const int kernels : {1, 8, 13, 70}) {
    constexpr int kDim = 7, kFrames = 37, kPdfs = 5;
    Codebooks codebooks{{}, 0.7F, {}};
    for (int n = 0; n < 2; ++n)
      codebooks.centres.push_back(testing::RandomMatrix(kernels, kDim, random, -3, 3));
    const GmmSet uneven = testing::RandomGmms({kernels}, 1, 1, random);
    for (int pdf = 0; pdf < kPdfs; ++pdf) {
      codebooks.mixtures.push_back({pdf % 2, uneven.weights});
      random.Shuffle(codebooks.mixtures.back().weights);
    }
    const Matrix frames = testing::RandomMatrix(kFrames, kDim, random, -4, 4);
    const PackedCodebooks packed(codebooks);
    SemiContinuousScorer scorer(packed, frames);
    FrameCosts costs(scorer);
    for (int n = 0; n < 300; ++n) {
      const int t = random.Below(kFrames), pdf = random.Below(kPdfs);
      ASSERT_NEAR(costs(t, pdf), CostByDefinition(codebooks, pdf, frames.Row(t)), 1e-3) << kernels;
    }
  }
}

}  // namespace
}  // namespace meant
