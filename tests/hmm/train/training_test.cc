#include <gtest/gtest.h>

#include "meant/graph/small_graphs.h"
#include "meant/hmm/acoustic/gmm_scorer.h"
#include "meant/hmm/train/projections.h"
#include "meant/hmm/train/reestimation.h"
#include "meant/hmm/train/train.h"
#include "meant/hmm/train/tree_building.h"
#include "meant/search/aligner.h"
#include "meant/search/forward_backward.h"
#include "support/acoustics.h"
#include "support/tones.h"

namespace meant::testing {
namespace {

constexpr int kNumPhones = 5;

class Training : public ::testing::TestWithParam<Algorithm> {};
INSTANTIATE_TEST_SUITE_P(Both, Training,
                         ::testing::Values(Algorithm::kViterbi, Algorithm::kBaumWelch),
                         [](const auto& test) {
                           return test.index == 0 ? "Viterbi" : "BaumWelch";
                         });

TEST_P(Training, RecoversPlantedMeansVariancesAndTransitions) {
  Random random(1);
  const HmmSet true_hmms = RandomHmms(kNumPhones, 0, random);
  const GmmSet truth = RandomGmms(std::vector<int>(true_hmms.num_pdfs(), 1), 6, 4, random);
  const Lexicon lexicon = OnePhoneWords();
  std::vector<std::pair<StaticGraph, Matrix>> utterances;
  for (int n = 0; n < 400; ++n) {
    const std::vector<Word> words = RandomWords(random);
    std::vector<Phone> phones{kSilence};
    for (const Word word : words) {
      phones.push_back(word + 1);
      if (random.Below(3) == 0) phones.push_back(kSilence);
    }
    const auto occupancies = Occupancies(DrawAlignment(true_hmms, phones, random), true_hmms);
    utterances.emplace_back(BuildTranscriptGraph(lexicon, words),
                            DrawFrames(truth, occupancies, random));
  }

  HmmSet hmms = true_hmms;
  hmms.stay_probabilities.assign(hmms.num_pdfs(), 0.5F);
  GmmSet gmms = truth;
  for (float& mean : Span<float>(gmms.means)) mean += random.Uniform(-2, 2);
  for (float& variance : Span<float>(gmms.variances)) variance = 9;
  for (int pass = 0; pass < 6; ++pass) {
    const PackedGmms packed(gmms);
    GmmStats stats(gmms);
    for (const auto& [graph, frames] : utterances) {
      GmmScorer scorer(packed, frames);
      stats.Add(packed,
                GetParam() == Algorithm::kViterbi
                    ? Occupancies(Align(hmms, graph, scorer).value().states, hmms)
                    : ForwardBackward(hmms, graph, scorer).value().occupancies,
                frames);
    }
    hmms.stay_probabilities = ReestimateStays(FramesOfPdfs(gmms, stats), stats);
    gmms = Reestimate(gmms, stats);
  }
  EXPECT_LT(LargestDifference(gmms.means, truth.means), 0.12);
  EXPECT_LT(LargestDifference(gmms.variances, truth.variances), 0.2);
  EXPECT_LT(LargestDifference(hmms.stay_probabilities, true_hmms.stay_probabilities), 0.04);
}

TEST_P(Training, FromAFlatStartOnAudioRecoversPlantedDurations) {
  const TemporaryFolder folder;
  const Lexicon lexicon = OnePhoneWords();
  const std::vector<Recording> recordings = RecordTones(30, folder);
  Model model;
  Reporter silent;
  const auto workers = MakeLocalWorkers();
  Trainer trainer(recordings, lexicon, GetParam(), *workers, model, silent);
  trainer.StartFlat();
  // The passes that need not search must not undo the work of the others.
  trainer.Run({"", 12, 0, [](int pass) { return pass <= 10; }, {}});
  trainer.Run({"", 1, 0, [](int) { return false; }, {}});

  for (Word word = 1; word <= 3; ++word) {
    double expected_frames = 0;
    for (const int pdf : model.hmms.Pdfs({kSilence, word + 1, kSilence})) {
      expected_frames += 1 / (1 - model.hmms.stay_probabilities[pdf]);
    }
    // The deltas spread a change over four frames on either side.
    EXPECT_NEAR(expected_frames, kToneFrames[word], 4);
  }
}

TEST(SplitMixtures, LetsTrainingFindBothHalvesOfAPlantedMixture) {
  Random random(3);
  GmmSet truth = RandomGmms({2}, 3, 1, random);
  for (int i = 0; i < 3; ++i) truth.means(1, i) += 5;
  const auto occupancies = InTurn(9000, 0, 1);
  const Matrix frames = DrawFrames(truth, occupancies, random);
  GmmSet gmms = UnitGaussians(1, 3);
  for (int pass = 0; pass < 40; ++pass) {
    GmmStats stats(gmms);
    stats.Add(PackedGmms(gmms), occupancies, frames);
    gmms = SplitMixtures(Reestimate(gmms, stats), FramesOfPdfs(gmms, stats), 2);
  }
  ASSERT_EQ(gmms.num_gaussians(), 2);
  for (int g = 0; g < 2; ++g) {
    const int planted = gmms.weights[g] < 0.5 ? 0 : 1;
    EXPECT_NEAR(gmms.weights[g], truth.weights[planted], 0.02);
    for (int i = 0; i < 3; ++i) EXPECT_NEAR(gmms.means(g, i), truth.means(planted, i), 0.1);
  }
}

TEST(Reestimate, GivesUnseenAndConstantStatesUsableGaussians) {
  const GmmSet start = UnitGaussians(3, 1);
  const auto occupancies = InTurn(100, 0, 2);
  Matrix frames(100, 1);
  for (int t = 1; t < 100; t += 2) frames(t, 0) = 4;
  GmmStats stats(start);
  stats.Add(PackedGmms(start), occupancies, frames);
  ReestimationOptions options;
  options.variance_floor = 0.25;
  const GmmSet gmms = Reestimate(start, stats, options);
  // All the frames together have mean 2 and variance 4.
  EXPECT_EQ(std::vector(gmms.means.data(), gmms.means.data() + 3), (std::vector<float>{0, 4, 2}));
  EXPECT_EQ(std::vector(gmms.variances.data(), gmms.variances.data() + 3),
            (std::vector<float>{1, 1, 4}));
}

TEST(Lda, FindsThePlantedDirectionUnderLouderNoise) {
  // Both values carry the same loud noise, so only their difference tells the classes apart.
  Random random(4);
  const auto occupancies = InTurn(20'000, 0, 4);
  Matrix frames(Size(occupancies), 2);
  for (const Occupancy& occupancy : occupancies) {
    const float noise = 10 * random.Normal();
    frames(occupancy.frame, 0) = noise + static_cast<float>(occupancy.pdf) + 0.5F * random.Normal();
    frames(occupancy.frame, 1) = noise;
  }
  LdaStats stats(4, 2, 1);
  stats.Add(occupancies, frames);
  const Matrix projection = stats.Estimate(1);
  EXPECT_NEAR(projection(0, 1) / projection(0, 0), -1, 0.02);
  EXPECT_NEAR(std::abs(projection(0, 0)), 1 / 0.5, 0.12);
}

TEST(Mllt, UndoesAPlantedShear) {
  // The classes are long in different directions, so only one basis makes both diagonal.
  Random random(5);
  GmmSet gmms = UnitGaussians(2, 2);
  gmms.variances(0, 0) = gmms.variances(1, 1) = 9;
  const auto occupancies = InTurn(20'000, 0, 2);
  Matrix frames = DrawFrames(gmms, occupancies, random);
  for (int t = 0; t < frames.rows(); ++t) frames(t, 0) += 0.5F * frames(t, 1);
  RowStats stats(2);
  AddMlltStats(gmms, PackedGmms(gmms), occupancies, frames, stats);
  EXPECT_LT(LargestDifference(Span<const float>(EstimateMllt(stats)),
                              Span<const float>(std::vector<float>{1, -0.5F, 0, 1})),
            0.03);
}

TEST(BuildContextTree, AsksThePlantedQuestions) {
  // Phones 2 and 3 sound alike, as do 4 and 5. Phone 6 starts differently after 2 or 3, and ends
  // differently before 4.
  constexpr int kPhones = 7;
  const std::array<float, kPhones> sound{0, -20, 0, 1, 10, 11, 30};
  const auto shift = [](const Triphone& triphone, int state) {
    const auto [left, centre, right] = triphone;
    return centre == 6 && (state == 0 ? left == 2 || left == 3 : state == 2 && right == 4);
  };
  Random random(6);
  Alignment alignment(3000);
  for (AlignedPhone& aligned : alignment)
    aligned = {kSilence + random.Below(kPhones - 1), {2, 2, 2}};
  Matrix frames(6 * Size(alignment), 1);
  for (int t = 0; t < frames.rows(); ++t) {
    const Triphone triphone = TriphoneAt(alignment, t / 6);
    frames(t, 0) =
        sound[triphone.centre] + (shift(triphone, t % 6 / 2) ? 4.0F : 0) + random.Normal();
  }
  TreeStats stats;
  stats.Add(alignment, frames);
  const ContextTree tree = BuildContextTree(stats, kPhones, (kPhones - 1) * kHmmStates + 2);
  for (Phone left = kSilence; left < kPhones; ++left) {
    for (Phone right = kSilence; right < kPhones; ++right) {
      for (int state = 0; state < kHmmStates; ++state) {
        EXPECT_EQ(tree.Pdf({left, 6, right}, state) != tree.Pdf({kSilence, 6, kSilence}, state),
                  shift({left, 6, right}, state));
      }
    }
  }
}

}  // namespace
}  // namespace meant::testing
