#include "meant/language/prompts.h"
#include "support/messages.h"
#include "support/tones.h"

namespace meant::testing {
namespace {

TEST(ChoosePrompts, PrefersSoundsThatAreNotYetCoveredAndNeverRepeats) {
  const std::vector<std::vector<Word>> phrases{{1, 2}, {3}, {1, 1}, {3}};
  const PromptChoice fresh = ChoosePrompts(phrases, {}, OnePhoneWords(), 2);
  EXPECT_EQ(fresh.chosen, (std::vector{0, 1}));
  EXPECT_EQ(fresh.covered_after, 3);
  const PromptChoice later = ChoosePrompts(phrases, {{1, 2}}, OnePhoneWords(), 9);
  EXPECT_EQ(later.chosen, (std::vector{1, 2}));
  EXPECT_EQ(later.covered_before, 2);
}

}  // namespace
}  // namespace meant::testing
