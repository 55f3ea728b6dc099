#include "meant/profile/wer_estimate.h"

#include <gmock/gmock.h>

#include <cmath>

#include "meant/base/random.h"
#include "meant/profile/default_weights.h"

namespace meant {
namespace {

const Curves& HmmCurves() { return DefaultWeights::Shipped().hmm_curves; }

/// One word, whose rival lies `margin` nats behind.
Attempt OneWord(int number, float margin, bool is_right) {
  const std::string word = std::to_string(number);
  return {{is_right ? word : "other"}, {{{word}, 0}, {{"rival"}, margin}}, {{{2.5F}}, 1}};
}

TEST(Calibration, FindsAPlantedCurveAndMovesLittleOnFewAttempts) {
  const auto truth = [](float margin) { return 1 / (1 + std::exp(1.5 - 0.5 * margin)); };
  Random random(1);
  std::vector<Attempt> attempts;
  for (int n = 0; n < 3000; ++n) {
    const float margin = random.Uniform(0, 6);
    attempts.push_back(OneWord(n, margin, random.Uniform() < truth(margin)));
    attempts.back().confidence_features.misfit = n % 4 == 0 ? 3 : 1;
  }
  const auto confidence = [](const Calibration& own, float margin) {
    const Attempt one = OneWord(0, margin, true);
    return own.AddedTo(HmmCurves()).Apply(one.hypotheses, one.confidence_features);
  };
  const Calibration many = Calibration::Learn(attempts, HmmCurves());
  for (const float margin : {0.5F, 3.0F, 5.5F}) {
    EXPECT_NEAR(confidence(many, margin).words.at(0), truth(margin), 0.05);
    EXPECT_NEAR(confidence(many, margin).sentence, truth(margin), 0.06);
  }
  attempts.resize(4);
  EXPECT_LT(std::abs(Calibration::Learn(attempts, HmmCurves()).offsets.word[0]), 0.5);
}

TEST(Calibration, DoubtsAnAnswerThatFitsFarWorseThanUsual) {
  Attempt one = OneWord(0, 20, true);
  Calibration own;
  own.offsets.typical_sound = 2.5F;
  own.offsets.typical_misfit = 1;
  EXPECT_GT(own.AddedTo(HmmCurves()).Apply(one.hypotheses, one.confidence_features).words.at(0),
            0.8);
  one.confidence_features.misfit = 5;
  EXPECT_LT(own.AddedTo(HmmCurves()).Apply(one.hypotheses, one.confidence_features).words.at(0),
            0.1);
}

TEST(Calibration, DoubtsACloseRivalAndWhatOverrulesAReliableRecogniser) {
  Calibration own;
  own.offsets.word[0] = 5;
  Attempt one = OneWord(0, 0.1F, true);
  const auto confidence = [&] {
    return own.AddedTo(DefaultWeights::Shipped().For({"whisper"}).curves)
        .Apply(one.hypotheses, one.confidence_features)
        .words.at(0);
  };
  EXPECT_NEAR(confidence(), 0.525, 0.001);

  one = OneWord(0, 9, true);
  one.confidence_features.words[0].dissent = 1;
  own = {};
  const double before = confidence();
  own.AllowFor({/*correct=*/50, /*substitutions=*/50});
  EXPECT_EQ(confidence(), before);
  own.AllowFor({/*correct=*/100});
  EXPECT_LT(confidence(), before / 2);
}

TEST(WerEstimate, ItsIntervalHoldsNineInTenTestsOfTheSameSize) {
  Random random(2);
  const auto draw = [&](float rate) {
    std::vector<Attempt> attempts;
    for (int n = 0; n < 60; ++n)
      attempts.push_back(
          {{std::to_string(n)}, {{{random.Uniform() < rate ? "x" : std::to_string(n)}}}});
    return WerEstimate::From(attempts, HmmCurves());
  };
  for (const float rate : {0.1F, 0.4F}) {
    int inside = 0;
    for (int round = 0; round < 300; ++round) {
      const WerEstimate told = draw(rate), found = draw(rate);
      inside += told.low <= found.errors && found.errors <= told.high ? 1 : 0;
    }
    EXPECT_THAT(inside, ::testing::AllOf(::testing::Ge(265), ::testing::Le(295))) << rate;
  }
}

TEST(WerEstimate, NeverExpectsMoreErrorsThanWords) {
  const std::vector<Attempt> attempts{{{"yes"}, {{{"a", "guess"}}}}, {{"no"}, {{{"oh", "so"}}}}};
  const WerEstimate estimate = WerEstimate::From(attempts, HmmCurves());
  EXPECT_EQ(estimate.errors, 100);
  EXPECT_EQ(estimate.high, 100);
}

TEST(WerEstimate, AllowsForTheErrorsThatAFewRightWordsCannotRuleOut) {
  std::vector<Attempt> attempts;
  for (int n = 0; n < 30; ++n) attempts.push_back({{std::to_string(n)}, {{{std::to_string(n)}}}});
  // One speaker in twenty who gets 9.5% wrong gets 30 words right: 0.905 ^ 30 = 0.05.
  EXPECT_GT(WerEstimate::From(attempts, HmmCurves()).high, 9.5);
}

TEST(WerEstimate, ExpectsNewWordsWhereFewWereSaidTwice) {
  const std::vector<Attempt> attempts{{{"the", "cat"}, {{{"the", "cat"}}}},
                                      {{"the", "dog"}, {{{"the", "dog"}}}}};
  EXPECT_EQ(WerEstimate::From(attempts, HmmCurves()).errors, 0);
  EXPECT_EQ(WerEstimate::From(attempts, HmmCurves(), /*knows_no_other_words=*/true).errors, 50);
}

}  // namespace
}  // namespace meant
