// Planted sounds: each word is a few frames along an axis of its own.
#include "meant/rescore/sound_memory.h"

#include <gmock/gmock.h>

#include "meant/base/text.h"

namespace meant::testing {
namespace {

using ::testing::ElementsAre;
using ::testing::Gt;
using ::testing::Lt;

constexpr int kFrameSamples = 640;

/// Each word is one letter, and lasts so many frames.
SoundMemory::Patterns SoundOf(const std::string& text, int frames) {
  const Sentence words = SplitWords(text);
  SoundPattern pattern{Matrix(frames * Size(words), SoundPattern::kWidth), {}};
  for (int t = 0; t < pattern.frames.rows(); ++t) {
    pattern.frames(t, words[t / frames][0] - 'a') = 1;
    pattern.places.push_back(t * kFrameSamples + kFrameSamples / 2);
  }
  return {pattern};
}

void Remember(SoundMemory& memory, std::uint32_t take, const std::string& text) {
  const Sentence words = SplitWords(text);
  std::vector<WordTime> times;
  while (times.size() < words.size()) times.push_back({0.2 * Size(times), 0.2 * (Size(times) + 1)});
  memory.Add(take, words, times, SoundOf(text, 5));
}

std::vector<std::string> TextsOf(const std::vector<SoundMemory::Recalled>& recalled) {
  return MapEach(recalled, [](auto& each) { return Join(each.words, " "); });
}

TEST(SoundMemory, RecallsTheSameSoundAtAnotherPaceAndNoOther) {
  SoundMemory memory;
  Remember(memory, 1, "a b");
  Remember(memory, 2, "c d");
  EXPECT_THAT(TextsOf(memory.Recall(SoundOf("a b", 9))), ElementsAre("a b"));
  EXPECT_THAT(TextsOf(memory.Recall(SoundOf("e f", 5))), ElementsAre());
  memory.Forget(1);
  EXPECT_THAT(TextsOf(memory.Recall(SoundOf("a b", 5))), ElementsAre());
}

TEST(SoundMemory, CountsAgainstTheOneWordThatSoundsOtherwise) {
  SoundMemory memory;
  Remember(memory, 1, "a b c d");
  EXPECT_THAT(memory.Recall(SoundOf("a b z d", 5)).at(0).lifts,
              ElementsAre(Gt(1), Gt(1), Lt(-1), Gt(1)));
}

TEST(SoundMemory, ComesBackAsItWasAndDoesNotGrowForEver) {
  SoundMemory memory;
  Remember(memory, 0, "y z");
  for (std::uint32_t take = 1; take <= 1000; ++take) Remember(memory, take, "a b");
  BinaryWriter out;
  memory.Write(out);
  BinaryReader in(out.bytes(), "memory");
  const SoundMemory read = SoundMemory::Read(in, 1);
  EXPECT_EQ(read.size(), 400);
  EXPECT_THAT(TextsOf(read.Recall(SoundOf("y z", 5))), ElementsAre());
  EXPECT_EQ(read.Recall(SoundOf("a b", 4)).at(0).lifts,
            memory.Recall(SoundOf("a b", 4)).at(0).lifts);
}

}  // namespace
}  // namespace meant::testing
