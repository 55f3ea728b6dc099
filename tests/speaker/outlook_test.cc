#include "meant/speaker/outlook.h"

#include <gmock/gmock.h>

#include <cmath>

#include "meant/base/random.h"

namespace meant {
namespace {

/// One word, whose rival lies `margin` nats behind.
Attempt OneWord(int number, float margin, bool is_right) {
  const std::string word = std::to_string(number);
  return {{is_right ? word : "other"}, {{{word}, 0}, {{"rival"}, margin}}, {{2.5F}, {0}, 1}};
}

TEST(Calibration, FindsAPlantedCurveAndMovesLittleOnFewAttempts) {
  const auto truth = [](float margin) { return 1 / (1 + std::exp(1.5 - 0.5 * margin)); };
  Random random(1);
  std::vector<Attempt> attempts;
  for (int n = 0; n < 3000; ++n) {
    const float margin = random.Uniform(0, 6);
    attempts.push_back(OneWord(n, margin, random.Uniform() < truth(margin)));
    attempts.back().doubts.misfit = n % 4 == 0 ? 3 : 1;
  }
  const auto confidence = [](const Calibration& own, float margin) {
    const Attempt one = OneWord(0, margin, true);
    return own.Apply(one.candidates, one.doubts, Listening::kHmms);
  };
  const Calibration many = Calibration::Learn(attempts, Listening::kHmms);
  for (const float margin : {0.5F, 3.0F, 5.5F}) {
    EXPECT_NEAR(confidence(many, margin).words.at(0), truth(margin), 0.05);
    EXPECT_NEAR(confidence(many, margin).sentence, truth(margin), 0.06);
  }
  attempts.resize(4);
  EXPECT_LT(std::abs(Calibration::Learn(attempts, Listening::kHmms).offsets.word[0]), 0.5);
}

TEST(Calibration, DoubtsAnAnswerThatFitsFarWorseThanUsual) {
  Attempt one = OneWord(0, 20, true);
  Calibration own;
  own.offsets.usual_sound = 2.5F;
  own.offsets.usual_misfit = 1;
  EXPECT_GT(own.Apply(one.candidates, one.doubts, Listening::kHmms).words.at(0), 0.8);
  one.doubts.misfit = 5;
  EXPECT_LT(own.Apply(one.candidates, one.doubts, Listening::kHmms).words.at(0), 0.1);
}

TEST(Calibration, DoubtsACloseRivalAndWhatOverrulesAReliableRecogniser) {
  Calibration own;
  own.offsets.word[0] = 5;
  Attempt one = OneWord(0, 0.1F, true);
  const auto confidence = [&] {
    return own.Apply(one.candidates, one.doubts, Listening::kRescored).words.at(0);
  };
  EXPECT_NEAR(confidence(), 0.525, 0.001);

  one = OneWord(0, 9, true);
  one.doubts.dissents = {1};
  own = {};
  const double before = confidence();
  own.AllowFor({/*correct=*/50, /*substitutions=*/50});
  EXPECT_EQ(confidence(), before);
  own.AllowFor({/*correct=*/100});
  EXPECT_LT(confidence(), before / 2);
}

TEST(Outlook, ItsIntervalHoldsNineInTenTestsOfTheSameSize) {
  Random random(2);
  const auto draw = [&](float rate) {
    std::vector<Attempt> attempts;
    for (int n = 0; n < 60; ++n)
      attempts.push_back(
          {{std::to_string(n)}, {{{random.Uniform() < rate ? "x" : std::to_string(n)}}}});
    return Outlook::From(attempts, Listening::kHmms);
  };
  for (const float rate : {0.1F, 0.4F}) {
    int inside = 0;
    for (int round = 0; round < 300; ++round) {
      const Outlook told = draw(rate), found = draw(rate);
      inside += told.low <= found.errors && found.errors <= told.high ? 1 : 0;
    }
    EXPECT_THAT(inside, ::testing::AllOf(::testing::Ge(265), ::testing::Le(295))) << rate;
  }
}

TEST(Outlook, NeverExpectsMoreErrorsThanWords) {
  const std::vector<Attempt> attempts{{{"yes"}, {{{"a", "guess"}}}}, {{"no"}, {{{"oh", "so"}}}}};
  const Outlook outlook = Outlook::From(attempts, Listening::kHmms);
  EXPECT_EQ(outlook.errors, 100);
  EXPECT_EQ(outlook.high, 100);
}

TEST(Outlook, AllowsForTheErrorsThatAFewRightWordsCannotRuleOut) {
  std::vector<Attempt> attempts;
  for (int n = 0; n < 30; ++n) attempts.push_back({{std::to_string(n)}, {{{std::to_string(n)}}}});
  // One speaker in twenty who gets 9.5% wrong gets 30 words right: 0.905 ^ 30 = 0.05.
  EXPECT_GT(Outlook::From(attempts, Listening::kHmms).high, 9.5);
}

TEST(Outlook, ExpectsNewWordsWhereFewWereSaidTwice) {
  const std::vector<Attempt> attempts{{{"the", "cat"}, {{{"the", "cat"}}}},
                                      {{"the", "dog"}, {{{"the", "dog"}}}}};
  EXPECT_EQ(Outlook::From(attempts, Listening::kHmms).errors, 0);
  EXPECT_EQ(Outlook::From(attempts, Listening::kHmms, /*knows_no_other_words=*/true).errors, 50);
}

}  // namespace
}  // namespace meant
