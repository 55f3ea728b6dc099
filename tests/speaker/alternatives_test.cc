#include "meant/speaker/alternatives.h"

#include <gmock/gmock.h>

namespace meant::testing {
namespace {

using ::testing::ElementsAre;

Transcription Heard(const std::string& display, const std::vector<std::string>& sentences) {
  Transcription heard;
  heard.text = sentences[0];
  heard.display = display;
  for (const std::string& each : sentences) heard.alternatives.push_back({each, 0.1});
  return heard;
}

TEST(OthersToOffer, AreAFewDistinctOnesWrittenAsTheFirst) {
  const Transcription heard = Heard("Is it Anna?", {"IS IT ANNA", "", "is it anna", "WAS IT ANNA",
                                                    "was it anna", "IS THAT ANNA", "IS HE ANNA"});
  EXPECT_THAT(OthersToOffer(heard, 2), ElementsAre("Was it Anna?", "Is that Anna?"));
}

TEST(OthersToOffer, LeaveOutASentenceThatStartsAgainButNotARepeatedWord) {
  const Transcription sentence =
      Heard("Open the door.", {"OPEN THE DOOR", "OPEN THE DOOR OPEN THE DOOR", "OPEN THE DOOR OPEN",
                               "OPEN THE DOOR NOW", "OPEN THE"});
  EXPECT_THAT(OthersToOffer(sentence, 3), ElementsAre("Open the door now.", "Open the."));
  EXPECT_THAT(OthersToOffer(Heard("No.", {"NO", "NO NO"}), 3), ::testing::SizeIs(1));
}

}  // namespace
}  // namespace meant::testing
