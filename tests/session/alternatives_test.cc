#include "meant/session/alternatives.h"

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
  EXPECT_THAT(OthersToOffer(Heard("Call a car.", {"CALL A CAR", "TELL Zoë"}), 2),
              ElementsAre("Tell Zoë."));
}

TEST(HasLikelyWord, NeedsOnlyOne) {
  Transcription heard;
  heard.words = {{"A", 0, 1, 0.001}, {"B", 1, 2, 0.02}};
  EXPECT_FALSE(HasLikelyWord(heard));
  heard.words[1].confidence = 0.4;
  EXPECT_TRUE(HasLikelyWord(heard));
}

TEST(OthersForEachWord, AreWhatTheAlternativesHaveInItsPlace) {
  Transcription heard{
      "I AM WELL", {}, {{"I AM WELL"}, {"I AM NOT WELL"}, {"I AM ILL"}, {"AM ILL"}}};
  heard.display = "I am well.";
  const std::vector<std::vector<std::string>> expected{{""}, {}, {"not well", "ill"}};
  EXPECT_EQ(OthersForEachWord(heard, 5), expected);
}

}  // namespace
}  // namespace meant::testing
