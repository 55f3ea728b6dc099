#include "meant/pretrained/parakeet/parakeet.h"

#include <gmock/gmock.h>

#include <filesystem>

#include "meant/base/faults.h"
#include "meant/base/files.h"
#include "meant/base/log_add.h"
#include "meant/base/text.h"
#include "meant/pretrained/hub/peft.h"
#include "meant/pretrained/parakeet/search.h"
#include "meant/pretrained/parakeet/tdt_lattice.h"
#include "meant/pretrained/trainer.h"
#include "support/messages.h"
#include "support/references.h"
#include "support/signals.h"
#include "support/sweep.h"
#include "support/tensors.h"
#include "support/voice.h"

namespace meant::testing {
namespace {

using parakeet::Parakeet;
using parakeet::PrefixTree;

const LoadOptions kFloats{LoadOptions::Precision::kFloats, ""},
    kRounded{LoadOptions::Precision::kEightBits, ""};

std::string Stored(const std::string& name) {
  return SourcePath("tests/pretrained/parakeet/stored/" + name);
}

double ScoreOf(const Pretrained& model, const std::vector<float>& samples,
               const std::string& text) {
  return model.Encode(samples)->Score({text}).at(0).log_probability;
}

void ExpectNumbersOfTransformers(const Parakeet& model, const JsonValue& truth) {
  const auto expect = [&](Span<const float> values, const char* key) {
    EXPECT_LT(RelativeError(Sampled(values, truth[key]), Numbers(truth[key]["values"])), 1e-3)
        << key;
  };
  const std::vector<float> samples = Sweep(truth["samples"].Int(1, 1 << 20));
  const std::vector<int> tokens = model.tokeniser().EncodeSentence(truth["text"].String());
  EXPECT_EQ(std::vector<float>(tokens.begin(), tokens.end()), Numbers(truth["tokens"]));
  expect(model.FeaturesOf(samples), "features");
  const nnet::Tensor encoded = model.encoder().Forward({model.FeaturesOf(samples)});
  expect(encoded, "encoded");
  PrefixTree tree(model.transducer(), encoded);
  std::vector<PrefixTree::Cell> cells;
  while (Size(cells) < encoded.rows()) cells.push_back({Size(cells), PrefixTree::kRoot});
  const nnet::Tensor joint = tree.LogProbabilities(tree.Hidden(cells));
  expect(nnet::Tensor::CopyOf(joint.Columns(0, model.transducer().blank() + 1)), "joint");
  EXPECT_NEAR(-ScoreOf(model, samples, truth["text"].String()) / truth["loss"].Number(), 1, 1e-3);
}

void GiveGradients(Pretrained& model) {
  for (const auto& [name, linear] : model.linears()) {
    const auto& [down, up, scale] = linear->update;
    linear->gradient = {Matrix(down.rows(), down.cols()), Matrix(up.rows(), up.cols())};
  }
}

struct SmallParakeet : ::testing::Test {
  const Parakeet exact{Stored("model"), kFloats, /*is_exact=*/true};
  const Parakeet model{Stored("model"), kRounded};
  const JsonDocument references{Stored("references.json")};
  const Lora adapter = ReadPeft(Stored("peft")).adapter;
};

TEST_F(SmallParakeet, GivesTheFeaturesEncodingJointAndLossOfTransformers) {
  ExpectNumbersOfTransformers(exact, references.root()["plain"]);
}

TEST_F(SmallParakeet, WithAnAdapterThatWasExportedGivesTheLossAndGradientsOfPeft) {
  const TemporaryFolder folder;
  WritePeft({adapter, "", ""}, FamilyOf(Stored("model")), folder.Path());
  EXPECT_EQ(SafetensorsReader(folder.Path("adapter_model.safetensors")).entries().begin()->first,
            SafetensorsReader(Stored("peft/adapter_model.safetensors")).entries().begin()->first);
  const JsonValue truth = references.root()["tuned"];
  const auto tuned = exact.With(ReadPeft(folder.Path()).adapter);
  GiveGradients(*tuned);
  const float tokens = static_cast<float>(truth["tokens"].Items().size() + 1);
  const double loss = tuned->AddGradient(
      {{Sweep(truth["samples"].Int(1, 1 << 20)), truth["text"].String(), tokens}}, nullptr);
  EXPECT_NEAR(loss / truth["loss"].Number(), 1, 1e-3);
  ASSERT_EQ(truth["gradients"].Members().size(), 16);
  for (const auto& [name, stored] : truth["gradients"].Members()) {
    EXPECT_LT(RelativeError(Sampled(tuned->linears().at(name)->gradient.down, stored),
                            Numbers(stored["values"])),
              1e-3)
        << name;
  }
}

TEST_F(SmallParakeet, HasTheGradientsOfFiniteDifferencesForSeveralRecordingsAtOnce) {
  const auto tuned = exact.With(adapter);
  GiveGradients(*tuned);
  const std::vector<Pretrained::Example> batch{{Sweep(9000), "he", 1}, {Sweep(5000), "", 1}};
  const double loss = tuned->AddGradient(batch, nullptr);
  EXPECT_NEAR(loss,
              -ScoreOf(*tuned, batch[0].samples, "he") / 3 - ScoreOf(*tuned, batch[1].samples, ""),
              1e-4);
  for (const auto& [name, linear] : tuned->linears()) {
    std::vector<float> direction = ValuesOf(linear->gradient.up);
    const float length = std::sqrt(Dot(direction.data(), direction.data(), Size(direction)));
    for (float& value : direction) value /= length;
    const double slope = SlopeAlong(linear->update.up, direction, 0.004,
                                    [&] { return tuned->Clone()->AddGradient(batch, nullptr); });
    // A rectifier in the joint may turn on the way.
    EXPECT_NEAR(slope, length, 0.02 * length + 1e-3) << name;
  }
}

/// By trying every path.
double SumOfPaths(PrefixTree& tree, int frame, int node, Span<const int> labels) {
  if (frame >= tree.frames()) return -HUGE_VAL;
  const int blank = tree.transducer().blank();
  const nnet::Tensor scores = tree.LogProbabilities(tree.Hidden({{frame, node}}));
  double sum = -HUGE_VAL;
  for (int duration = 0; duration < tree.transducer().durations; ++duration) {
    const float lasting = scores.Row(0)[blank + 1 + duration];
    if (duration > 0) {
      const bool ends = labels.empty() && frame + duration == tree.frames();
      sum = LogAdd(sum, scores.Row(0)[blank] + lasting +
                            (ends ? 0 : SumOfPaths(tree, frame + duration, node, labels)));
    }
    if (labels.empty()) continue;
    sum = LogAdd(sum, scores.Row(0)[labels[0]] + lasting +
                          SumOfPaths(tree, frame + duration, tree.Child(node, labels[0]),
                                     {&labels[1], labels.size() - 1}));
  }
  return sum;
}

TEST_F(SmallParakeet, SumsAllThePathsOfSentencesThatShareTheirBeginnings) {
  const nnet::Tensor encoded = exact.encoder().Forward({exact.FeaturesOf(Sweep(7000))});
  PrefixTree tree(exact.transducer(), encoded);
  const std::vector<std::vector<int>> sentences{{5, 6, 7}, {5, 6}, {5, 9, 9}, {}, {8}};
  const parakeet::TdtLattice whole(tree, sentences, HUGE_VALF), pruned(tree, sentences, 14);
  for (int n = 0; n < Size(sentences); ++n) {
    EXPECT_NEAR(whole.LogProbability(n), SumOfPaths(tree, 0, PrefixTree::kRoot, sentences[n]), 1e-3)
        << n;
    EXPECT_NEAR(pruned.LogProbability(n), whole.LogProbability(n), 0.01) << n;
    EXPECT_EQ(whole.BestPath(n).size(), sentences[n].size());
  }
}

TEST_F(SmallParakeet, LearnsToFindEachSoundsText) {
  const auto sound = [](int n) {
    return Joined({Tone(0.3, 300 + 2000 * n, 8000), Tone(0.3, 2300 - 2000 * n, 8000)}).samples;
  };
  const TrainingSet examples{{{"a", 0.6}, {"the", 0.6}}, sound};
  Reporter silent;
  const auto learn = [&] {
    TrainingStates none;
    return TrainLora(model, examples, {/*rate=*/0.02F, /*passes=*/40}, silent, none);
  };
  const auto tuned = model.With(OnThreads(1, learn));
  for (const int n : {0, 1}) {
    const std::string& text = examples.list[n].text;
    EXPECT_GT(ScoreOf(*tuned, sound(n), text), ScoreOf(model, sound(n), text) + 1);
    EXPECT_GT(ScoreOf(*tuned, sound(n), text), ScoreOf(*tuned, sound(1 - n), text));
  }
  EXPECT_EQ(ScoreOf(*model.With(OnThreads(2, learn)), sound(0), "a"),
            ScoreOf(*tuned, sound(0), "a"));
}

TEST_F(SmallParakeet, TakesAnyLengthAndWritesOnlyItsOwnScript) {
  for (const int count : {0, 1, 159, 1280, 1440, 100000}) {
    const auto encoding = model.Encode(Sweep(count));
    for (const ScoredText& each : encoding->Search({}).list)
      EXPECT_TRUE(IsAscii(each.text)) << each.text;
    EXPECT_TRUE(std::isfinite(encoding->Score({"я “the” café"}).at(0).log_probability)) << count;
    EXPECT_LE(encoding->Time({"a", "я", "b"}).at(2).end_seconds, count / 16000.0);
  }
  EXPECT_ERROR(model.Encode(Sweep(480001)), "at most 480000 samples");
}

TEST_F(SmallParakeet, HearsDigitalSilenceAsAQuietRoom) {
  const Audio sound = Noisy(Tone(1, 500, 3000), 300);
  const Matrix room = model.FeaturesOf(Joined({sound, Noisy(Zeros(2), 4)}).samples),
               padded = model.FeaturesOf(Joined({sound, Zeros(2)}).samples);
  EXPECT_LT(RelativeError({padded.Row(5), 1000}, {room.Row(5), 1000}), 0.05);
  const Matrix nothing = model.FeaturesOf(Zeros(1).samples);
  EXPECT_TRUE(Every(nothing.values(), [](float value) { return value == 0; }));
}

TEST(ParakeetFolder, IsRefusedWithItsCauseIfDamagedOrForeign) {
  const TemporaryFolder folder;
  std::filesystem::copy(Stored("model"), folder.Path());
  const std::string config = ReadFile(folder.Path("config.json")),
                    weights = ReadFile(folder.Path("model.safetensors"));
  for (const auto& [from, to, message] : std::vector<std::array<std::string, 3>>{
           {"parakeet_tdt", "parakeet_ctc", R"("parakeet_ctc", not "whisper" or "parakeet_tdt")"},
           {R"("hidden_size": 16)", R"("hidden_size": 32)", "but config.json calls for"},
           {R"("num_hidden_layers": 2)", R"("num_hidden_layers": 1)",
            "has no place in the network"},
           {R"("subsampling_factor": 8)", R"("subsampling_factor": 4)",
            "is not as in NVIDIA's models"},
           {R"("silu")", R"("gelu")", "the activation is"}}) {
    folder.Write("config.json", ReplaceAll(config, from, to));
    EXPECT_ERROR(OpenPretrained(folder.Path(), kRounded), message);
  }
  folder.Write("config.json", config);
  folder.Write("model.safetensors", weights.substr(0, weights.size() - 10));
  EXPECT_ERROR(OpenPretrained(folder.Path(), kRounded), "cut short");
  folder.Write("processor_config.json", R"({"feature_extractor": {"hop_length": 80}})");
  EXPECT_ERROR(OpenPretrained(folder.Path(), kRounded), "processor_config.json:1");
}

TEST(RealParakeet, HearsASentenceBetweenSilencesAndGivesTheNumbersOfTransformers) {
  std::string folder;
  FaultOf([&] { folder = FindPretrained("parakeet").folder; });
  if (folder.empty()) GTEST_SKIP() << "Parakeet is absent; run: meant fetch parakeet";
  const auto encoding_of = [model = OpenPretrained(folder)](const Audio& audio) {
    return model->Encode(audio.samples);
  };
  const auto encoding =
      encoding_of(Joined({Zeros(2), Spoken("Please open the window."), Zeros(3)}));
  EXPECT_EQ(encoding->Search({}).list.at(0).text, "Please open the window.");
  EXPECT_NEAR(encoding->Time({"Please", "open", "the", "window"}).at(0).start_seconds, 2.2, 0.2);
  ExpectNumbersOfTransformers(Parakeet(folder, kFloats, /*is_exact=*/true),
                              JsonDocument(Stored("real.json")).root());
}

}  // namespace
}  // namespace meant::testing
