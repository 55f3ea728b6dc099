#include "meant/search/hypothesis.h"

#include <gmock/gmock.h>

#include "meant/base/span.h"
#include "meant/base/text.h"

namespace meant {
namespace {

using ::testing::ElementsAre;

std::vector<std::string> Kept(const std::vector<std::string>& texts) {
  auto hypotheses = MapEach(texts, [](auto& text) { return Hypothesis{SplitWords(text)}; });
  DropEchoes(hypotheses);
  return MapEach(hypotheses, [](const Hypothesis& each) { return Join(each.words, " "); });
}

TEST(DropEchoes, DropsWhatSaysALikelierSentenceAgain) {
  EXPECT_THAT(Kept({"open the door", "open the door open the door", "open the door the door",
                    "open the door open the tore", "open the door now", "open a door",
                    "open a door open a door"}),
              ElementsAre("open the door", "open the door now", "open a door"));
}

TEST(DropEchoes, KeepsARepeatThatIsTheLikelier) {
  EXPECT_THAT(Kept({"no no no", "no"}), ElementsAre("no no no", "no"));
}

}  // namespace
}  // namespace meant
