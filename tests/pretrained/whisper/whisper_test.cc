#include "meant/pretrained/whisper/whisper.h"

#include <gmock/gmock.h>

#include <filesystem>

#include "meant/base/files.h"
#include "meant/base/text.h"
#include "meant/pretrained/trainer.h"
#include "support/messages.h"
#include "support/signals.h"
#include "support/sweep.h"
#include "support/tensors.h"
#include "support/voice.h"
#include "support/whisper.h"

namespace meant::testing {
namespace {

using whisper::Whisper;

namespace fs = std::filesystem;
using Precision = LoadOptions::Precision;

Whisper Load(const TemporaryFolder& folder, const RandomCheckpoint& checkpoint = {}) {
  checkpoint.Write(folder.Path());
  return Whisper(folder.Path(), {Precision::kEightBits, ""}, {4, 4});
}

double ScoreOf(const Pretrained& model, const std::vector<float>& samples = Sweep(4000),
               const std::string& text = "the cat") {
  return model.Encode(samples)->Score({text}).at(0).log_probability;
}

TEST(Whisper, RunsTheShapesOfTheLargerModelsAlikeAtBothPrecisions) {
  std::vector<RandomCheckpoint> shapes(4);
  shapes[0].sizes = {80, 64, 280, {24, 16, 72, 1500}, {24, 16, 72, 448}};   // medium
  shapes[1].sizes = {128, 40, 281, {32, 20, 48, 1500}, {32, 20, 48, 448}};  // large-v3
  shapes[2].sizes = {128, 80, 281, {32, 20, 48, 1500}, {4, 20, 48, 448}};   // turbo
  shapes[2].type = StoredType::kF16;
  shapes[3].multilingual = shapes[3].tied = false;  // A fine-tune of an English model.
  for (const RandomCheckpoint& shape : shapes) {
    const TemporaryFolder folder;
    const Whisper rounded = Load(folder, shape);
    const double exact = ScoreOf(Whisper(folder.Path(), {Precision::kFloats, ""}, {4, 4}));
    EXPECT_NEAR(ScoreOf(rounded), exact, 0.01 * std::abs(exact));
  }
}

TEST(Whisper, ScoresASentenceAloneAsItDoesAmongOthersAndOnAnyThreads) {
  const TemporaryFolder folder;
  const Whisper model = Load(folder);
  const std::vector<float> samples = Sweep(40000);
  const auto all = [&] {
    const auto encoding = model.Encode(samples);
    std::vector<double> scores;
    for (const auto& list :
         {encoding->Score({"the cow", "the cat", "the", ""}), encoding->Search({}).list}) {
      for (const ScoredText& sentence : list) scores.push_back(sentence.log_probability);
    }
    return scores;
  };
  const std::vector<double> scores = OnThreads(1, all);
  EXPECT_GT(scores.size(), 4U);
  EXPECT_EQ(OnThreads(2, all), scores);
  EXPECT_EQ(ScoreOf(model, samples), scores[1]);
}

TEST(Whisper, TakesFromNoSoundToAFullWindowAndRefusesMore) {
  const TemporaryFolder folder;
  RandomCheckpoint checkpoint;
  checkpoint.sizes.encoder.positions = 30;
  const Whisper model = Load(folder, checkpoint);
  for (const int count : {0, 1, 8000, 8300, 9599, 9600}) {
    const auto encoding = model.Encode(Sweep(count));
    EXPECT_LT(encoding->Score({"a"}).at(0).log_probability, 0);
    EXPECT_LE(encoding->Time({"a", "b"}).at(1).end_seconds, count / 16000.0);
  }
  EXPECT_ERROR(model.Encode(Sweep(9601)), "at most 9600 samples");
  const std::string longest(443, 'a');
  EXPECT_TRUE(model.Fits(longest));
  EXPECT_LT(ScoreOf(model, Sweep(1), longest), 0);
  EXPECT_FALSE(model.Fits(longest + "a"));
  EXPECT_ERROR(ScoreOf(model, Sweep(1), longest + "a"), "writes at most 444");
}

class WeightCache : public ::testing::Test {
 public:
  double Score() const {
    return ScoreOf(Whisper(model.Path(), {Precision::kEightBits, cache}, {4, 4}));
  }
  std::string File() const { return fs::directory_iterator(cache)->path(); }

  TemporaryFolder model, home;
  std::string cache = home.Path("cache");
  double uncached = ScoreOf(Load(model));
};

TEST_F(WeightCache, IsWrittenOnce) {
  EXPECT_EQ(Score(), uncached);
  fs::create_hard_link(File(), home.Path("first"));
  EXPECT_EQ(Score(), uncached);
  EXPECT_TRUE(fs::equivalent(File(), home.Path("first")));
}

TEST_F(WeightCache, IsMadeAnewWhenDamaged) {
  Score();
  const std::string whole = ReadFile(File());
  std::vector<std::string> damaged{"", whole.substr(0, whole.size() - 64), whole + "x"};
  for (const std::size_t place :
       {std::size_t{0}, std::size_t{8}, std::size_t{20}, whole.size() / 2}) {
    damaged.emplace_back(whole)[place] ^= 1;
  }
  for (const std::string& bytes : damaged) {
    WriteFileAtomically(File(), bytes);
    EXPECT_EQ(Score(), uncached);
    EXPECT_TRUE(ReadFile(File()) == whole);
  }
}

TEST_F(WeightCache, IsReplacedWhenTheModelChanges) {
  Score();
  RandomCheckpoint other;
  other.seed = 2;
  const double changed = ScoreOf(Load(model, other));
  EXPECT_NE(changed, uncached);
  EXPECT_EQ(Score(), changed);
  EXPECT_EQ(std::distance(fs::directory_iterator(cache), {}), 1);
}

TEST_F(WeightCache, NeedNotBeWritable) {
  cache = home.Write("a file", "") + "/cache";
  EXPECT_EQ(Score(), uncached);
}

class Learning : public ::testing::Test, public Reporter {
 public:
  Learning() {
    examples.list = {{"low", 0.2}, {"high", 0.2}};
    examples.samples = [this](int example) {
      order.push_back(example);
      return Sound(example);
    };
  }
  static std::vector<float> Sound(int example) {
    return Tone(0.2, 300 + 2000 * example, 8000).samples;
  }
  void Progress(const std::string& /*task*/, int done, int total) override {
    progress.push_back(1.0 * done / total);
  }
  Lora Learn(const Pretrained& start) {
    TrainingStates none;
    return TrainLora(start, examples, options, *this, none);
  }
  std::string Bytes() {
    BinaryWriter out;
    Learn(model).Write(out);
    return out.bytes();
  }

  TemporaryFolder folder;
  Whisper model = Load(folder);
  TrainingSet examples;
  LoraOptions options = model.default_lora_options();
  std::vector<int> order;
  std::vector<double> progress;
};

TEST_F(Learning, GoesOnAfterAnInterruptionToTheVerySameAdapter) {
  options.passes = 6;
  const std::string whole = Bytes(), path = folder.Path("states");
  const auto resumed = [&] {
    order.clear();
    TrainingStates states(path, /*period=*/{});
    BinaryWriter out;
    TrainLora(model, examples, options, *this, states).Write(out);
    return out.bytes();
  };
  const auto samples = examples.samples;
  examples.samples = [&](int example) {
    return order.size() < 8 ? samples(example) : throw Error("stopped");
  };
  EXPECT_THROW(resumed(), Error);
  examples.samples = samples;
  EXPECT_TRUE(resumed() == whole);
  EXPECT_EQ(order.size(), 4);
  EXPECT_TRUE(resumed() == whole);
  EXPECT_EQ(order.size(), 0);

  // Neither another training's state nor a damaged one is taken up.
  examples.identity = "other recordings";
  resumed();
  EXPECT_EQ(order.size(), 12);
  for (const fs::path& file : fs::directory_iterator(path)) fs::resize_file(file, 500);
  EXPECT_TRUE(resumed() == whole);
  TrainingStates(path).Remove();
  EXPECT_FALSE(fs::exists(path));
}

TEST_F(Learning, TiesEachSoundToItsTextAndGoesOnFromAnAdapter) {
  options.passes = 30;
  const auto learnt = model.With(Learn(model));
  const Pretrained& tuned = *learnt;
  for (const int example : {0, 1}) {
    const std::string& text = examples.list[example].text;
    EXPECT_GT(ScoreOf(tuned, Sound(example), text), ScoreOf(model, Sound(example), text) + 2);
    EXPECT_GT(ScoreOf(tuned, Sound(example), text), ScoreOf(tuned, Sound(1 - example), text) + 0.5);
  }
  options.passes = 1;
  options.rate = 1e-7F;
  EXPECT_NEAR(ScoreOf(*model.With(Learn(tuned))), ScoreOf(tuned), 0.2);
  EXPECT_EQ(ScoreOf(*tuned.With({})), ScoreOf(model));
}

TEST_F(Learning, DependsOnTheSeedAndNotOnTheThreads) {
  examples.samples = [](int example) { return Sweep(36000 + example); };
  options.passes = 2;
  const std::string alone = OnThreads(1, [&] { return Bytes(); });
  EXPECT_TRUE(OnThreads(2, [&] { return Bytes(); }) == alone);
  ++options.seed;
  EXPECT_FALSE(Bytes() == alone);
}

TEST_F(Learning, TellsItsProgressByTheLengthOfEachExample) {
  options.passes = options.batch = 1;
  examples.list = {{"low", 1}, {"high", 5}};
  Learn(model);
  ASSERT_EQ(progress.size(), 2U);
  EXPECT_EQ(progress[0] > 0.5, order[0] == 1);
  EXPECT_EQ(progress[1], 1);
}

TEST(Lora, BlendsFactorByFactor) {
  Lora one{{{"layer", {Matrix(1, 2, 1), Matrix(3, 1, 0), 1}}}};
  one.Blend({{{"layer", {Matrix(1, 2, 3), Matrix(3, 1, -1), 1}}}});
  EXPECT_EQ(one.layers["layer"].a, Matrix(1, 2, 2));
  EXPECT_EQ(one.layers["layer"].b, Matrix(3, 1, -0.5));
}

TEST_F(Learning, RefusesWhatItCannotLearn) {
  examples.samples = [](int /*example*/) { return std::vector<float>(600000); };
  EXPECT_ERROR(Learn(model), "at most 480000 samples");
  examples.samples = Sound;
  examples.list[1].text.assign(500, 'a');
  EXPECT_ERROR(Learn(model), "has 501 tokens");
  options.rank = 0;
  EXPECT_ERROR(Learn(model), "must all be positive");
}

const Whisper& Tiny() {
  static const Whisper tiny(WhisperTiny(), {Precision::kEightBits, ""});
  return tiny;
}

TEST(DecodingWithWhisperTiny, ScoresItsOwnSentencesAsItsSearchDid) {
  MEANT_SKIP_WITHOUT_WHISPER_TINY();
  const auto encoding = Tiny().Encode(Spoken("I would like some tea.").samples);
  const ScoredTexts found = encoding->Search({});
  ASSERT_GT(found.list.size(), 1U);
  EXPECT_EQ(found.list[0].text, "I would like some tea.");
  EXPECT_EQ(encoding->Score({found.list[0].text}).at(0).token_log_probabilities,
            found.list[0].token_log_probabilities);
  EXPECT_LT(found.no_speech, 0.2);
  EXPECT_GT(Tiny().Encode(Zeros(1).samples)->Search({}).no_speech, 0.6);
}

TEST(DecodingWithWhisperTiny, TimesTheWordsOfASlowSimulatedSpeaker) {
  MEANT_SKIP_WITHOUT_WHISPER_TINY();
  const std::vector<std::string> words{"open", "another", "window", "tomorrow"};
  Audio audio = Zeros(0.8);
  std::vector<WordTime> truth;
  for (const std::string& word : words) {
    const Audio said = Spoken(word);
    truth.push_back({audio.seconds(), audio.seconds() + said.seconds()});
    audio = Joined({audio, said, Zeros(0.4)});
  }
  const std::vector<WordTime> times = Tiny().Encode(Noisy(audio, 30).samples)->Time(words);
  ASSERT_EQ(times.size(), words.size());
  // Flite leaves up to a quarter of a second of silence at each end.
  for (int i = 0; i < Size(words); ++i) {
    EXPECT_NEAR(times[i].start_seconds, truth[i].start_seconds + 0.15, 0.2) << words[i];
    EXPECT_NEAR(times[i].end_seconds, truth[i].end_seconds - 0.15, 0.2) << words[i];
  }
}

}  // namespace
}  // namespace meant::testing
