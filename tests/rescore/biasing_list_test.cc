#include "meant/rescore/biasing_list.h"

#include <gmock/gmock.h>

#include <cmath>

#include "examples.h"
#include "meant/base/random.h"

namespace meant::testing {
namespace {

constexpr double kMostWordLift = LanguagePriors::kMostWordLift, kGapCost = LanguagePriors::kGapCost;

struct Biasing : ::testing::Test {
  BiasingList ListOf(const std::vector<std::string>& phrases,
                     const std::set<std::string>& listed = {}) const {
    return {{MapEach(phrases, SplitWords), listed, {}}, *general, {/*enrolled_share=*/0.02F}};
  }
  static double Lift(const BiasingList& list, const std::string& text) {
    return list.LiftOf(SplitWords(text)).nats;
  }

  std::shared_ptr<const GeneralLanguage> general = SmallGeneralLanguage();
};

TEST_F(Biasing, LiftsNothingWithNoList) { EXPECT_EQ(Lift(ListOf({}), "CALL ME"), 0); }

TEST_F(Biasing, AListedWordEarnsItsLiftOnce) {
  const BiasingList list = ListOf({}, {"TAPE", "KEY"});
  const double lift = std::log(1 + 0.1 / 2 * std::exp(general->UnigramCost("TAPE")));
  EXPECT_NEAR(Lift(list, "MY TAPE"), lift, 1e-5);
  EXPECT_NEAR(Lift(list, "MY TAPE MY TAPE"), lift, 1e-5);
  EXPECT_NEAR(Lift(list, "MY TAPE MY KEY"), 2 * lift, 1e-5);
}

TEST_F(Biasing, CannotTellAPhraseFromItsOppositeOrFromAnotherNumber) {
  const BiasingList list = ListOf({"I CAN TAP", "CALL ME NOT", "TAPE FIFTEEN KEY"}, {"CAN", "TWO"});
  for (const auto& [listed, other] : {std::pair{"I CAN TAP", "I CAN'T TAP"},
                                      {"I CAN TAP", "I CAN NOT TAP"},
                                      {"CALL ME NOT", "CALL ME"},
                                      {"CALL ME NOT", "DON'T CALL ME"},
                                      {"TAPE FIFTEEN KEY", "TAPE FIFTY KEY"},
                                      {"TAPE FIFTEEN KEY", "TAPE TWO HUNDRED NINE KEY"}}) {
    EXPECT_GT(Lift(list, listed), kMostWordLift);
    EXPECT_EQ(Lift(list, other), Lift(list, listed)) << other;
  }
}

TEST_F(Biasing, DoesNotChargeForLengthOrRepeats) {
  const BiasingList list = ListOf({"CALL MY CAFE"});
  EXPECT_EQ(Lift(list, "CALL MY CAFE"), 3 * kMostWordLift);
  for (const char* longer : {"CALL MY CAFE w1", "CALL MY CAFE w1 w2 w3 w4 w5 w6"})
    EXPECT_EQ(Lift(list, longer), 3 * kMostWordLift - kGapCost) << longer;
  EXPECT_EQ(Lift(list, "CALL MY CAFE CALL MY CAFE CALL MY CAFE"), 3 * kMostWordLift);
  EXPECT_EQ(Lift(list, "w1 w2 w3 w4"), 0);
}

/// Every way to pair some words of the phrase with equal ones of the sentence, in order.
double BestByBruteForce(const Sentence& phrase, const Sentence& words, int i, int j) {
  double best = i == Size(phrase) && j == Size(words) ? 0 : -kGapCost;
  for (int a = i; a < Size(phrase); ++a) {
    for (int b = j; b < Size(words); ++b) {
      if (phrase[a] != words[b]) continue;
      best = std::max(best, kMostWordLift - (a == i && b == j ? 0 : kGapCost) +
                                BestByBruteForce(phrase, words, a + 1, b + 1));
    }
  }
  return best;
}

TEST_F(Biasing, FindsTheBestAlignmentWithAnyPhrase) {
  Random random(1);
  const auto draw = [&] {
    // Of a prime length, and not all one word; so no stretch said twice.
    Sentence words(random.Below(2) == 0 ? 3 : 5);
    while (std::equal(words.begin() + 1, words.end(), words.begin())) {
      for (std::string& word : words) word = "w" + std::to_string(random.Below(6));
    }
    return words;
  };
  for (int round = 0; round < 300; ++round) {
    const std::vector<Sentence> phrases{draw(), draw(), draw()};
    const Sentence words = draw();
    double best = 0;
    for (const Sentence& phrase : phrases)
      best = std::max(best, BestByBruteForce(phrase, words, 0, 0));
    const BiasingList list = ListOf(MapEach(phrases, [](auto& each) { return Join(each, " "); }));
    ASSERT_NEAR(list.LiftOf(words).nats, best, 1e-6) << Join(words, " ");
  }
}

}  // namespace
}  // namespace meant::testing
