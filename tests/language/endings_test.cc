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

}  // namespace
}  // namespace meant
