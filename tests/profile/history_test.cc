#include "meant/profile/history.h"

#include <gtest/gtest.h>

#include "meant/base/random.h"

namespace meant::testing {
namespace {

using Change = Trend::Change;

/// Sentences of six words, each of which is wrong with some chance.
struct Days {
  void Say(int sentences, float chance, float seconds = 3, bool is_far = false) {
    for (int n = 0; n < sentences; ++n) {
      int wrong = 0;
      for (int word = 0; word < 6; ++word) wrong += random.Uniform() < chance ? 1 : 0;
      const int number = Size(history.tries);
      history.Add({static_cast<std::uint32_t>(number),
                   number,
                   {6 - wrong, wrong},
                   seconds * random.Uniform(0.8F, 1.2F),
                   is_far,
                   true});
    }
  }

  Trend trend(const ErrorCounts& expected = {}) const { return history.TrendSince(expected, true); }

  Random random;
  History history{};
};

TEST(History, SeldomSeesAChangeInASteadyVoice) {
  Days days{Random(1)};
  int alarms = 0;
  for (int n = 0; n < 1000; ++n) {
    days.Say(1, 0.2F);
    alarms += days.trend().change != Change::kNone ? 1 : 0;
  }
  EXPECT_LE(alarms, 10);
  EXPECT_NEAR(WordsPerMinute(days.history.tries), 120, 2);
}

TEST(History, NoticesMoreErrorsASlowerPaceAndAnotherChannelAndForecastsFromThenOn) {
  Days steady{Random(2)};
  steady.Say(20, 0.1F);
  EXPECT_TRUE(steady.trend().telling.empty());
  steady.Say(80, 0.1F);
  EXPECT_NEAR(Sum(steady.trend().telling).Percent(), 10, 4);
  EXPECT_TRUE(steady.history.TrendSince({}, false).telling.empty());

  Days worse = steady, slower = steady, farther = steady;
  worse.Say(14, 0.5F);
  EXPECT_EQ(worse.trend().change, Change::kVoice);
  EXPECT_NEAR(Sum(worse.trend().telling).Percent(), 50, 12);
  slower.Say(14, 0.1F, 4.5F);
  EXPECT_EQ(slower.trend().change, Change::kVoice);
  farther.Say(6, 0.1F, 3, /*is_far=*/true);
  EXPECT_EQ(farther.trend().change, Change::kMicrophone);
}

TEST(History, JudgesItsFirstTriesByWhatTheEnrolmentExpected) {
  Days days{Random(3)};
  days.Say(14, 0.5F);
  EXPECT_EQ(days.trend({180, 20}).change, Change::kVoice);
  EXPECT_EQ(days.trend({110, 90}).change, Change::kNone);
}

TEST(History, KeepsOnlyTheFirstTryOfATakeInOrderOfTime) {
  History history;
  history.Add({7, 20, {1, 1}});
  history.Add({7, 30, {2, 0}});
  history.Add({8, 10, {3, 0}});
  BinaryWriter out;
  history.Write(out);
  const History read = History::Read({out.bytes(), "history"});
  ASSERT_EQ(read.tries.size(), 2);
  EXPECT_EQ(read.tries[0].take, 8);
  EXPECT_EQ(read.tries[1].errors.substitutions, 1);
}

}  // namespace
}  // namespace meant::testing
