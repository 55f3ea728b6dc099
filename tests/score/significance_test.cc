#include "meant/score/significance.h"

#include <gtest/gtest.h>

#include <cmath>
#include <cstdlib>

#include "meant/base/error.h"
#include "meant/base/files.h"
#include "meant/base/random.h"
#include "meant/base/text.h"
#include "meant/score/error_counts.h"
#include "support/files.h"

namespace meant {
namespace {

using Words = std::vector<std::string>;

ErrorPlaces Locate(const std::string& said, const std::string& answer) {
  return LocateErrors(SplitWords(said), SplitWords(answer));
}

std::string AnyWord(Random& random) { return {static_cast<char>('a' + random.Below(8))}; }

Words Garble(const Words& said, float rate, Random& random) {
  Words answer;
  for (const std::string& word : said) {
    if (random.Uniform() < rate) answer.push_back(AnyWord(random));
    if (random.Uniform() > rate) answer.push_back(random.Uniform() < rate ? AnyWord(random) : word);
  }
  if (random.Uniform() < rate) answer.push_back(AnyWord(random));
  return answer;
}

double NumberAfter(const std::string& text, const std::string& label) {
  return std::stod(text.substr(text.find(label) + label.size()));
}

TEST(LocateErrors, PutsInsertionsBetweenTheWords) {
  EXPECT_EQ(Locate("a b c d", "x y a c z"), ErrorPlaces({2, 0, 0, 1, 0, 0, 0, 1, 0}));
  EXPECT_EQ(Locate("", "x"), ErrorPlaces({1}));
}

TEST(LocateErrors, FindsAsManyAsAreCounted) {
  Random random(1);
  for (int trial = 0; trial < 500; ++trial) {
    const Words said = Garble(Words(10, "a"), 0.5F, random), answer = Garble(said, 0.4F, random);
    int found = 0;
    for (const int errors : LocateErrors(said, answer)) found += errors;
    ASSERT_EQ(found, CountErrors(said, answer).errors());
  }
}

TEST(MatchedPairs, GivesTheStatisticOfScStats) {
  if (std::system("command -v sctk >/dev/null") != 0) GTEST_SKIP() << "sctk is not installed";
  for (int seed = 1; seed <= 5; ++seed) {
    Random random(seed);
    std::string references, first_text, second_text;
    std::vector<ErrorPlaces> first, second;
    for (int index = 0; index < 200; ++index) {
      Words said(1 + random.Below(14));
      for (std::string& word : said) word = AnyWord(random);
      const Words a = Garble(said, 0.08F, random), b = Garble(said, 0.03F * seed, random);
      const ErrorPlaces in_a = LocateErrors(said, a), in_b = LocateErrors(said, b);
      // The insertions that sc_stats overlooks.
      if (in_a.back() == 0 && in_b.back() > 0) continue;
      first.push_back(in_a);
      second.push_back(in_b);
      const std::string id = " (s_" + std::to_string(index) + ")\n";
      references += Join(said, " ") + id;
      first_text += Join(a, " ") + id;
      second_text += Join(b, " ") + id;
    }
    const testing::TemporaryFolder folder;
    folder.Write("ref", references);
    folder.Write("a", first_text);
    folder.Write("b", second_text);
    const std::string command =
        "cd '" + folder.Path() +
        "' && for h in a b; do sctk sclite -r ref trn -h $h trn -i spu_id -o sgml -f 0; done"
        " && cat a.sgml b.sgml | sctk sc_stats -p -t mapsswe -v -n - >out";
    ASSERT_EQ(std::system(command.c_str()), 0);
    const std::string theirs = ReadFile(folder.Path("out"));
    const MatchedPairs ours = TestMatchedPairs(first, second);
    EXPECT_EQ(ours.segments, NumberAfter(theirs, "(# segs:"));
    EXPECT_NEAR(ours.z.value(), NumberAfter(theirs, "(Z Stat:"), 6e-4);
  }
}

TEST(MatchedPairs, CountsAFinalInsertionOfEitherSystem) {
  const std::string said = "a b c d e f";
  const std::vector first{Locate(said, "x x c d x f"), Locate(said, said)};
  const std::vector second{Locate(said, said), Locate(said, said + " g")};
  // The differences are 2, 1 and -1: their mean is 2/3, and their variance 7/3.
  const MatchedPairs test = TestMatchedPairs(first, second);
  EXPECT_EQ(test.segments, 3);
  EXPECT_NEAR(test.z.value(), 2 / std::sqrt(7.0), 1e-12);
  EXPECT_NEAR(test.p, 0.4497, 1e-4);
  EXPECT_EQ(TestMatchedPairs(second, first).z.value(), -test.z.value());
}

TEST(MatchedPairs, FallsBackToTheSignTestWithNoVariance) {
  const std::vector<ErrorPlaces> wrong(5, Locate("a", "b")), right(5, Locate("a", "a"));
  EXPECT_EQ(TestMatchedPairs(wrong, right).p, 2.0 / 32);
  EXPECT_EQ(TestMatchedPairs(wrong, wrong).p, 1);
  EXPECT_EQ(TestMatchedPairs(right, right).p, 1);
  EXPECT_THROW(TestMatchedPairs(right, {}), Error);
}

TEST(Bootstrap, GivesTheBinomialIntervalForSingleWords) {
  std::vector<Fraction> parts(400, {0, 1});
  std::fill_n(parts.begin(), 80, Fraction{1, 1});
  // The standard error is the root of 0.2 × 0.8 / 400, or 2 points.
  const Interval interval = BootstrapPercent(parts).value();
  EXPECT_NEAR(interval.low, 20 - 3.92, 0.4);
  EXPECT_NEAR(interval.high, 20 + 3.92, 0.4);
  EXPECT_FALSE(BootstrapPercent({{1, 2}}));
  EXPECT_FALSE(BootstrapPercent({{1, 0}, {0, 0}}));
}

TEST(Correlate, AgreesWithACaseWorkedOnPaper) {
  // The ranks of y are 1, 2.5, 2.5 and 4.
  const Correlation found = Correlate({1, 2, 3, 4}, {0, 1, 1, 6}).value();
  EXPECT_NEAR(found.pearson, 9 / std::sqrt(5 * 22.0), 1e-12);
  EXPECT_NEAR(found.spearman, 4.5 / std::sqrt(5 * 4.5), 1e-12);
  EXPECT_NEAR(found.pearson_interval.value().low, -0.5875, 1e-3);
  EXPECT_FALSE(Correlate({1, 2}, {1, 2}));
  EXPECT_FALSE(Correlate({1, 2, 3}, {0.1, 0.1, 0.1}));
}

}  // namespace
}  // namespace meant
