// Live audio, with a recogniser that only tells how long a sound was.
#include <gmock/gmock.h>

#include <atomic>
#include <chrono>
#include <thread>

#include "meant/session/session.h"
#include "support/signals.h"

namespace meant::testing {
namespace {

using ::testing::ElementsAre;

struct Length final : DecodeResult {
  std::vector<WordTime> Time(const Sentence& /*words*/) override { return {}; }
  std::vector<SoundCost> Score(const std::vector<Hypothesis>& /*sentences*/,
                               const Lexicon& /*lexicon*/) override {
    return {};
  }
  ConfidenceFeatures FeaturesOfBest() override { return {}; }
};

struct Stopwatch final : Recogniser {
  std::unique_ptr<DecodeResult> Decode(const Speech& speech,
                                       const Request& /*request*/) const override {
    ++started;
    for (; is_stuck; std::this_thread::yield()) ThrowIfCancelled();
    auto result = std::make_unique<Length>();
    result->hypotheses.push_back({{speech.seconds() < 2 ? "SHORT" : "LONG"}});
    return result;
  }

  mutable std::atomic<int> started{0};
  std::atomic<bool> is_stuck{false};
};

struct Live : ::testing::Test {
  void Say(const Audio& sound) {
    const Audio audio = Noisy(sound, 10, ++seed);
    session.Accept(audio.samples, audio.sample_rate);
  }
  bool StartsByItself() const {
    const auto deadline = std::chrono::steady_clock::now() + std::chrono::minutes(1);
    while (recogniser->started == 0 && std::chrono::steady_clock::now() < deadline)
      std::this_thread::yield();
    return recogniser->started > 0;
  }

  const Audio word = Joined({Zeros(0.5), Tone(1, 700, 3000)});
  unsigned seed = 0;
  std::shared_ptr<Stopwatch> recogniser = std::make_shared<Stopwatch>();
  std::vector<std::string> sentences;
  internal::Session session{{recogniser}, {{}, 0, /*pause_seconds=*/2, false, [this](auto& each) {
                                             sentences.push_back(each.text);
                                           }}};
};

TEST_F(Live, RecognisesASentenceOnceAndBeforeItsPauseHasRunOut) {
  Say(Joined({word, Zeros(0.5)}));
  ASSERT_TRUE(StartsByItself());
  for (int n = 0; n < 14; ++n) Say(Zeros(0.1));
  EXPECT_THAT(sentences, ElementsAre());
  Say(Zeros(0.3));
  EXPECT_THAT(sentences, ElementsAre("SHORT"));
  EXPECT_EQ(recogniser->started, 1);
}

TEST_F(Live, DropsThatWorkWhenTheSpeakerGoesOn) {
  recogniser->is_stuck = true;
  Say(Joined({word, Zeros(0.5)}));
  ASSERT_TRUE(StartsByItself());
  Say(word);
  recogniser->is_stuck = false;
  Say(Zeros(2.2));
  EXPECT_THAT(sentences, ElementsAre("LONG"));
}

TEST_F(Live, AFaintEndingStaysWithItsSentence) {
  Say(Joined({word, Zeros(0.5)}));
  Say(Tone(0.45, 900, 30));
  Say(Zeros(1.5));
  EXPECT_THAT(sentences, ElementsAre("LONG"));
}

}  // namespace
}  // namespace meant::testing
