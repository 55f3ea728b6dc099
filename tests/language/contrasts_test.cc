#include "meant/language/contrasts.h"

#include <gmock/gmock.h>

#include "meant/base/span.h"
#include "meant/base/text.h"
#include "support/files.h"
#include "support/messages.h"

namespace meant::testing {
namespace {

struct Contrasting : ::testing::Test {
  Contrasts From(const std::string& text) const {
    return {folder.Write("contrasts", text), SplitWords("Happy unhappy it unit")};
  }

  TemporaryFolder folder;
  Contrasts contrasts =
      From("version 1\nnegation not\nprefixes un\nnumbers one two\n# A remark\neither on off\n");
};

TEST_F(Contrasting, BlursOppositesNegationAndNumbers) {
  const auto blurred = [&](const char* text) {
    return Join(contrasts.Blurred(SplitWords(text)), " ");
  };
  EXPECT_EQ(blurred("NOT OFF at two one two"), "on at one");
  EXPECT_EQ(blurred("unhappy unit"), "happy unit");
  EXPECT_EQ(blurred("not"), "not");
}

TEST_F(Contrasting, GivesEverySentenceThatIsOneWordAway) {
  EXPECT_THAT(
      MapEach(contrasts.Neighbours({"NOT", "ON"}), [](auto& each) { return Join(each, " "); }),
      ::testing::IsSupersetOf({"on", "not off"}));
  EXPECT_THAT(
      MapEach(contrasts.Neighbours({"so", "happy"}), [](auto& each) { return Join(each, " "); }),
      ::testing::UnorderedElementsAre("not so happy", "so not happy", "so unhappy"));
}

TEST_F(Contrasting, NamesTheLineOfAFault) {
  EXPECT_ERROR(From("version 2\n"), "contrasts:1");
  EXPECT_ERROR(From("version 1\neither up down\neither down under\n"), "contrasts:3");
  EXPECT_ERROR(From("version 1\nup down\n"), "contrasts:2");
}

}  // namespace
}  // namespace meant::testing
