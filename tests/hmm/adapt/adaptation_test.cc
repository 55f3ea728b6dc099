#include <gtest/gtest.h>

#include <set>

#include "meant/hmm/adapt/fmllr.h"
#include "meant/hmm/adapt/map.h"
#include "meant/hmm/adapt/mllr.h"
#include "meant/nnet/tdnn_training.h"
#include "support/acoustics.h"
#include "support/signals.h"

namespace meant::testing {
namespace {

constexpr int kDim = 6;
constexpr int kNumPhones = 22;
constexpr int kNumPdfs = (kNumPhones - 1) * kHmmStates;

/// Maps the rows from `first` up to `last` by [A b].
Matrix Moved(const Matrix& transform, const Matrix& points, int first, int last) {
  Matrix moved = points;
  for (int n = first; n < last; ++n) {
    for (int i = 0; i < kDim; ++i) {
      moved(n, i) = transform(i, kDim);
      for (int j = 0; j < kDim; ++j) moved(n, i) += transform(i, j) * points(n, j);
    }
  }
  return moved;
}
Matrix Moved(const Matrix& transform, const Matrix& points) {
  return Moved(transform, points, 0, points.rows());
}

struct Adaptation : ::testing::Test {
  Matrix RandomTransform() {
    Matrix transform = RandomMatrix(kDim, kDim + 1, random, -0.25F, 0.25F);
    for (int i = 0; i < kDim; ++i) transform(i, i) += 1;
    for (int i = 0; i < kDim; ++i) transform(i, kDim) *= 6;
    return transform;
  }
  /// Of a speaker with these means.
  GmmStats StatsOf(const Matrix& means, const std::vector<Occupancy>& occupancies) {
    GmmSet speaker = gmms;
    speaker.means = means;
    GmmStats stats(gmms);
    stats.Add(PackedGmms(gmms), occupancies, DrawFrames(speaker, occupancies, random));
    return stats;
  }

  Random random{1};
  HmmSet hmms = RandomHmms(kNumPhones, 0, random);
  GmmSet gmms = RandomGmms(std::vector<int>(kNumPdfs, 1), kDim, 4, random);
};

TEST_F(Adaptation, GlobalMllrMovesEvenUnseenMeansByAPlantedTransform) {
  const Matrix truth = Moved(RandomTransform(), gmms.means);
  const MllrResult result = EstimateGlobalMllr(gmms, StatsOf(truth, InTurn(30'000, 0, 45)));
  EXPECT_EQ(result.num_transforms, 1);
  EXPECT_LT(LargestDifference(result.means, truth), 0.1);
}

TEST_F(Adaptation, ClassMllrRecoversTwoPlantedClassesThatOneTransformCannot) {
  constexpr int kBorder = 33;
  for (int g = kHmmStates; g < kNumPdfs; ++g) gmms.means(g, 0) += g < kBorder ? -15 : 15;
  const Matrix half = Moved(RandomTransform(), gmms.means, kHmmStates, kBorder);
  const Matrix truth = Moved(RandomTransform(), half, kBorder, kNumPdfs);
  const GmmStats stats = StatsOf(truth, InTurn(60'000, kHmmStates, kNumPdfs));
  const RegressionTree tree = BuildRegressionTree(hmms, gmms, 8);
  EXPECT_EQ(std::set(tree.leaf_of_gaussian.begin(), tree.leaf_of_gaussian.end()).size(), 8U);

  const auto speech = [](const Matrix& means) {
    return std::vector(means.Row(kHmmStates), means.data() + means.size());
  };
  const MllrResult result = EstimateClassMllr(gmms, stats, tree, {29'000, 100});
  EXPECT_EQ(result.num_transforms, 3) << "one for each class, and the root's for silence";
  EXPECT_LT(LargestDifference(speech(result.means), speech(truth)), 0.15);
  EXPECT_GT(LargestDifference(speech(EstimateGlobalMllr(gmms, stats).means), speech(truth)), 1);
}

TEST_F(Adaptation, MllrFallsBackWhereFramesAreFewOrAllAlike) {
  Matrix truth = gmms.means;
  for (float& mean : Span<float>(truth)) mean += 2;
  const MllrOptions options{1000, 200};
  for (const auto& [frames, form] :
       {std::pair{150, TransformForm::kBias}, {900, TransformForm::kDiagonal}}) {
    const MllrResult result =
        EstimateGlobalMllr(gmms, StatsOf(truth, InTurn(frames, 0, kNumPdfs)), options);
    EXPECT_EQ(result.form, form);
    EXPECT_LT(LargestDifference(result.means, truth), 0.3);
  }
  EXPECT_EQ(EstimateGlobalMllr(gmms, GmmStats(gmms)).means, gmms.means);
  const Matrix from_one = EstimateGlobalMllr(gmms, StatsOf(truth, InTurn(5000, 7, 8))).means;
  EXPECT_NEAR(from_one(7, 0), truth(7, 0), 0.1);
  EXPECT_LT(LargestDifference(from_one, gmms.means), 50);
}

TEST_F(Adaptation, FmllrUndoesAPlantedTransformOfTheFrames) {
  gmms = RandomGmms(std::vector<int>(kNumPdfs, 2), kDim, 4, random);
  const auto occupancies = InTurn(20'000, 0, kNumPdfs);
  const Matrix distortion = RandomTransform();
  const Matrix frames = Moved(distortion, DrawFrames(gmms, occupancies, random));
  Matrix transform;
  for (int round = 0; round < 6; ++round) {
    RowStats stats(kDim);
    AddFmllrStats(PackedGmms(gmms), occupancies, frames, transform, stats);
    transform = SolveFmllr(stats, TransformForm::kFull);
  }
  EXPECT_LT(LargestDifference(Moved(transform, Moved(distortion, gmms.means)), gmms.means), 0.1);
}

TEST_F(Adaptation, FmllrIsTheIdentityWithNoFramesAndStaysNearItWithOne) {
  const RowStats prior = FmllrPrior(gmms);
  RowStats stats(kDim);
  EXPECT_LT(LargestDifference(EstimateFmllr(stats, prior), IdentityTransform(kDim)), 1e-3);
  EXPECT_LT(LargestDifference(SolveFmllr(prior, TransformForm::kFull), IdentityTransform(kDim)),
            1e-3);
  AddFmllrStats(PackedGmms(gmms), InTurn(1, 0, 1), Matrix(1, kDim), {}, stats);
  EXPECT_LT(LargestDifference(EstimateFmllr(stats, prior), IdentityTransform(kDim)), 0.2);
}

TEST_F(Adaptation, MapReachesWellSeenMeans) {
  const Matrix truth = RandomMatrix(kNumPdfs, kDim, random, -4, 4);
  const GmmStats stats = StatsOf(truth, InTurn(100'000, 0, kNumPdfs));
  EXPECT_LT(LargestDifference(EstimateMapMeans(hmms, gmms, stats), truth), 0.12);
}

TEST_F(Adaptation, MapMovesUnseenStatesWithTheirPhoneAndNoOthers) {
  GmmStats stats(gmms);
  stats.frames[3] = 10;
  for (int i = 0; i < kDim; ++i) stats.sums(3, i) = 10 * (gmms.means(3, i) + 8);
  // With τ equal to the frames, each of the three levels goes half of the way that is left.
  Matrix expected = gmms.means;
  for (int i = 0; i < kDim; ++i) {
    expected(3, i) += 4 + 2 + 1;
    expected(4, i) += 4;
    expected(5, i) += 4;
  }
  EXPECT_LT(LargestDifference(EstimateMapMeans(hmms, gmms, stats, {10, 10, 10, 10}), expected),
            1e-5);
}

TEST_F(Adaptation, DurationsFollowEachPhoneAndElseTheSpeakersPace) {
  // Phone 2 takes three times as long, 3 to 5 twice, and silence as ever. The rest are never said.
  const auto stretch = [](Phone phone) { return phone == kSilence ? 1.0F : phone == 2 ? 3 : 2; };
  const std::vector<Phone> phones = hmms.PhonesOfPdfs();
  std::fill(hmms.stay_probabilities.begin(), hmms.stay_probabilities.end(), 0.6F);
  HmmSet slow = hmms;
  for (int pdf = 0; pdf < kNumPdfs; ++pdf)
    slow.stay_probabilities[pdf] = 1 - 0.4F / stretch(phones[pdf]);
  std::vector<Alignment> alignments(1000);
  for (Alignment& alignment : alignments) alignment = DrawAlignment(slow, {1, 2, 3, 4, 5}, random);

  const std::vector<float> stays = AdaptStays(hmms, alignments);
  for (int pdf = 0; pdf < kNumPdfs; ++pdf) {
    EXPECT_NEAR(0.4 / (1 - stays[pdf]), phones[pdf] <= 5 ? stretch(phones[pdf]) : 2.25, 0.12);
  }
  EXPECT_LT(LargestDifference(AdaptStays(hmms, {}), hmms.stay_probabilities), 1e-6);
}

TEST(TdnnLoss, EqualsFiniteDifferences) {
  Random random(3);
  Tdnn network = RandomNetwork(3, {4, 3, 1}, 6, 4, random);
  Batch batch{RandomMatrix(24, 3, random), std::vector<int>(24, Batch::kNoTarget)};
  for (int t = network.context(); t < 24 - network.context(); ++t) {
    if (t != 11) batch.pdfs[t] = random.Below(4);
  }
  const std::vector<float> log_priors{-0.5F, -2, -1.5F, -3};
  std::vector<Tdnn::Layer> none,
      learnt = MapEach(network.layers, [](const Tdnn::Layer&layer) {
        return Tdnn::Layer{layer.window, Matrix(layer.weights.rows(), layer.outputs()),
                           std::vector<float>(layer.outputs())};
      });
  const auto loss = [&] { return AddGradient(network, batch, log_priors, none); };
  AddGradient(network, batch, log_priors, learnt);

  int checked = 0, kinks = 0;
  const auto check = [&](Span<float> values, Span<const float> gradients) {
    constexpr float kStep = 2e-3F;
    const float here = loss();
    for (int i = 0; i < Size(values); ++i, ++checked) {
      const float value = values[i];
      values[i] = value + kStep;
      const float right = (loss() - here) / kStep;
      values[i] = value - kStep;
      const float left = (here - loss()) / kStep;
      values[i] = value;
      // Across a rectifier's corner the two slopes differ, and the gradient lies between them.
      kinks += std::abs(right - left) > 0.01F ? 1 : 0;
      EXPECT_NEAR(gradients[i], (left + right) / 2, 1e-3 + std::abs(right - left) / 2);
    }
  };
  for (int layer = 0; layer < Size(network.layers); ++layer) {
    SCOPED_TRACE(layer);
    check(network.layers[layer].weights, learnt[layer].weights);
    check(network.layers[layer].biases, learnt[layer].biases);
  }
  EXPECT_LT(kinks, checked / 10);
}

}  // namespace
}  // namespace meant::testing
