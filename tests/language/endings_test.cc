#include "meant/language/endings.h"

#include <gtest/gtest.h>

#include "meant/language/ngram_estimate.h"

namespace meant {
namespace {

TEST(Endings, ASentenceIsUnfinishedWhereTheGrammarAlwaysGoesOn) {
  const NgramModel grammar =
      EstimateNgrams(std::vector<std::vector<std::string>>(5, {"OPEN", "THE", "DOOR"}));
  EXPECT_TRUE(IsUnfinished({"open", "the"}, grammar));
  EXPECT_FALSE(IsUnfinished({"OPEN", "THE", "DOOR"}, grammar));
  EXPECT_FALSE(IsUnfinished({"OPEN", "SESAME"}, grammar));
  EXPECT_FALSE(ForbidsPairs(grammar));
}

TEST(Endings, ASentenceRunsOnWhereTheGrammarHasSeenItDoSo) {
  std::vector<std::vector<std::string>> text(5, {"OPEN", "THE", "DOOR"});
  text.insert(text.end(), 5, {"OPEN", "THE", "DOOR", "FOR", "ME"});
  const NgramModel grammar = EstimateNgrams(text);
  EXPECT_TRUE(RunsOn({"open", "the", "door"}, {"for", "me"}, grammar));
  EXPECT_FALSE(RunsOn({"open", "the", "door"}, {"open", "the", "door"}, grammar));
}

}  // namespace
}  // namespace meant
