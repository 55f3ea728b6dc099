#include "meant/report/subtitle_cues.h"

#include <gmock/gmock.h>

#include <utility>

#include "meant/base/random.h"
#include "meant/base/text.h"

namespace meant {
namespace {

TEST(SentenceTiers, GiveEachSentenceItsOwnWordsAndTimes) {
  Transcription heard;
  heard.display = "Take 25. Ask Mr. Li.";
  for (const std::string& word : SplitWords("TAKE TWENTY FIVE ASK MR LI"))
    heard.words.push_back({word, 1.0 * Size(heard.words), 1.0 * Size(heard.words) + 1, 1});
  const std::vector<Tier> tiers = SentenceTiers(heard);
  ASSERT_EQ(tiers.size(), 2);
  EXPECT_EQ(tiers[0].back().end_seconds, 3);
  EXPECT_EQ(tiers[1].size(), 3);
}

TEST(SubtitleCues, HoldEveryWordWithinSubtitlersLimits) {
  Random random(1);
  for (int round = 0; round < 100; ++round) {
    const float slowest = random.Uniform(0.2F, 9);
    Tier words;
    std::vector<std::string> said, shown;
    for (double time = 0; Size(words) < 60; time += random.Uniform(0, 0.7F)) {
      const double start = std::exchange(time, time + random.Uniform(0.1F, slowest));
      words.push_back({said.emplace_back(1 + random.Below(12), 'a'), start, time, 1});
    }
    for (const Cue& cue : SubtitleCues(words)) {
      ASSERT_LE(cue.end_seconds - cue.start_seconds, 7 + 1e-9);
      ASSERT_THAT(cue.text, ::testing::MatchesRegex("[a ]{1,42}(\n[a ]{1,42})?"));
      for (std::string& word : SplitWords(ReplaceAll(cue.text, "\n", " "))) shown.push_back(word);
    }
    ASSERT_EQ(shown, said);
  }
}

}  // namespace
}  // namespace meant
