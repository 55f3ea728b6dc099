#include "meant/enrol/folds.h"
#include "support/messages.h"
#include "support/tones.h"

namespace meant::testing {
namespace {

using ::testing::Contains;
using ::testing::ElementsAre;
using ::testing::Not;

/// A twice, and B three times. C is never said.
const std::vector<Sentence> kSaid{{"A"}, {"A"}, {"B"}, {"B"}, {"B"}};

TEST(Folds, KeepRepeatsTogetherWhereNewSentencesWillCome) {
  const Language language{OnePhoneWords(), {}, {"C"}};
  const Folds folds(kSaid, language, false);
  ASSERT_EQ(folds.count(), 2);
  EXPECT_THAT(folds.Outside(0), ElementsAre(2, 3, 4));
  EXPECT_THAT(folds.Outside(1), ElementsAre(0, 1));
  EXPECT_THAT(folds.Outside(2), ElementsAre(0, 1, 2, 3, 4));
  EXPECT_THAT(folds.Grammar(0).vocabulary, ElementsAre("<s>", "</s>", "B", "C"));
  EXPECT_THAT(folds.Grammar(2).vocabulary, Contains("A"));
}

TEST(Folds, PartRepeatsWhereTheEnrolledWordsAreAllThereIsToSay) {
  const Language language{Restrict(OnePhoneWords(), {"A", "B"}), {}, {}};
  const Folds folds(kSaid, language, false);
  ASSERT_EQ(folds.count(), 4);
  EXPECT_THAT(folds.Outside(0), ElementsAre(1, 2, 3));
  EXPECT_THAT(Folds(kSaid, language, /*any_words=*/true).Grammar(0).vocabulary, Not(Contains("A")));
}

}  // namespace
}  // namespace meant::testing
