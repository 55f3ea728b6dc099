#include "meant/pretrained/whisper/network.h"

#include <gtest/gtest.h>

#include "meant/base/json_document.h"
#include "meant/pretrained/hub/peft.h"
#include "meant/pretrained/whisper/assembly.h"
#include "meant/pretrained/whisper/loss.h"
#include "meant/pretrained/whisper/model.h"
#include "meant/pretrained/whisper/search.h"
#include "meant/pretrained/whisper/whisper.h"
#include "support/references.h"
#include "support/sweep.h"
#include "support/tensors.h"
#include "support/voice.h"
#include "support/whisper.h"

namespace meant::testing {
namespace {

using nnet::Tensor;
using whisper::Whisper;
using whisper::Window;

constexpr whisper::Thinning kFullWindow{1500, 1};
const LoadOptions kExact{LoadOptions::Precision::kFloats, ""};

const Whisper& ExactTiny() {
  static const Whisper tiny(WhisperTiny(), kExact, kFullWindow);
  return tiny;
}

enum class Reference { kForward, kGreedy, kGradients };

JsonValue Stored(Reference which) {
  static const JsonDocument document(SourcePath("tests/pretrained/whisper/stored/network.json"));
  return document.root().Items().at(static_cast<int>(which));
}

void ExpectWithinThousandth(const std::vector<float>& values, const JsonValue& list) {
  const std::vector<float> truth = Numbers(list);
  ASSERT_EQ(values.size(), truth.size());
  for (int i = 0; i < Size(truth); ++i) EXPECT_NEAR(values[i], truth[i], 1e-3) << i;
}

Tensor Encoded(const Whisper& model, const std::vector<float>& samples, const Window& window) {
  const Matrix mel = model.model().log_mel.Compute(samples, window.mel_frames);
  return model.network().encoder.Forward(mel, window);
}

TEST(NetworkOfWhisperTiny, GivesTheEncodingLogitsAndScoresOfTransformers) {
  MEANT_SKIP_WITHOUT_WHISPER_TINY();
  const JsonValue truth = Stored(Reference::kForward);
  const whisper::Model& model = ExactTiny().model();
  const std::vector<float> samples = Sweep(truth["samples"].Int(1, 1 << 20));
  const Window window = model.WindowFor(samples.size());
  const Tensor encoded = Encoded(ExactTiny(), samples, window);
  ExpectWithinThousandth(Sampled(encoded, truth["encoded"]), truth["encoded"]["values"]);

  const whisper::Decoder& decoder = ExactTiny().network().decoder;
  const whisper::CrossCache cross = decoder.CacheEncoded(encoded, window);
  const auto predict = [&](whisper::TokenTree& tree) {
    return decoder.output.Forward(decoder.Forward(tree, cross));
  };
  std::vector<ScoredText> sentence{{"", model.TokensOf(truth["text"].String()), {}}};
  whisper::TokenTree tree;
  tree.Add(sentence[0].tokens, tree.Add(model.config.prefix, whisper::TokenTree::kNoParent));
  ExpectWithinThousandth(Sampled(predict(tree), truth["logits"]), truth["logits"]["values"]);
  whisper::ScoreTokens(predict, model.config, sentence);
  ExpectWithinThousandth(sentence[0].token_log_probabilities, truth["log_probabilities"]);
}

TEST(NetworkOfWhisperTiny, WritesTheTokensOfTransformersAlsoWhenThinnedAndRounded) {
  MEANT_SKIP_WITHOUT_WHISPER_TINY();
  const JsonValue truth = Stored(Reference::kGreedy);
  const std::vector<float> samples = Spoken(truth["spoken"].String()).samples;
  std::vector<double> scores;
  for (const Whisper& model :
       {ExactTiny(), Whisper(WhisperTiny(), {LoadOptions::Precision::kEightBits, ""})}) {
    const ScoredText best = model.Encode(samples)->Search({1}).list.at(0);
    EXPECT_EQ(std::vector<float>(best.tokens.begin(), best.tokens.end()), Numbers(truth["tokens"]));
    scores.push_back(best.log_probability);
  }
  EXPECT_NEAR(scores[0], scores[1], 0.5);
}

void GiveGradients(whisper::Network& network) {
  for (const auto& [name, linear] : whisper::NamedLinears(network)) {
    const auto& [down, up, scale] = linear->update;
    linear->gradient = {Matrix(down.rows(), down.cols()), Matrix(up.rows(), up.cols())};
  }
}

TEST(LossOfWhisperTiny, HasTheGradientsOfPyTorch) {
  MEANT_SKIP_WITHOUT_WHISPER_TINY();
  const JsonValue given = Stored(Reference::kForward), truth = Stored(Reference::kGradients);
  const whisper::Model& model = ExactTiny().model();
  const auto tuned =
      ExactTiny().With(ReadPeft(SourcePath("tests/pretrained/whisper/stored/peft")).adapter);
  whisper::Network network = dynamic_cast<const Whisper&>(*tuned).network();
  GiveGradients(network);
  const std::vector<float> samples = Sweep(given["samples"].Int(1, 1 << 20));
  const Window window(samples.size(), truth["window"].Int(1, 1500), kFullWindow);
  const double loss = whisper::AddLossGradient(network, model.config,
                                               model.log_mel.Compute(samples, window.mel_frames),
                                               window, model.TokensOf(given["text"].String()), 1);
  EXPECT_NEAR(loss, truth["loss"].Number(), 1e-3);
  int compared = 0;
  for (const auto& [name, halves] : truth["layers"].Members()) {
    const nnet::LowRank& gradient = whisper::NamedLinears(network).at(name)->gradient;
    for (const auto& [half, values] : {std::pair{"down", &gradient.down}, {"up", &gradient.up}}) {
      EXPECT_LT(RelativeError(Sampled(*values, halves[half]), Numbers(halves[half]["values"])),
                1e-3)
          << name << " " << half;
    }
    ++compared;
  }
  EXPECT_EQ(compared, 4);
}

TEST(Loss, HasTheGradientsOfFiniteDifferencesInEveryLayerOfAThinnedWindow) {
  const TemporaryFolder folder;
  RandomCheckpoint().Write(folder.Path());
  const Whisper model(folder.Path(), kExact, kFullWindow);
  whisper::Network network = model.network();
  Random random(1);
  for (const auto& [name, linear] : whisper::NamedLinears(network)) {
    auto& [down, up, scale] = linear->update;
    linear->update = {Matrix(2, linear->weights().inputs()),
                      Matrix(2, linear->weights().outputs())};
    for (Matrix* factor : {&down, &up}) {
      for (float& value : Span<float>(*factor)) value = 0.2F * random.Normal();
    }
  }
  GiveGradients(network);
  const Window window(1600, 1500, {2, 3});
  const Matrix mel = model.model().log_mel.Compute(Sweep(1600), window.mel_frames);
  const auto add = [&](float weight) {
    return whisper::AddLossGradient(network, model.model().config, mel, window, {258, 'a'}, weight);
  };
  add(1);
  for (const auto& [name, linear] : whisper::NamedLinears(network)) {
    // Along the gradient, the slope is its length. The loss itself is rounded to about 1e-6.
    std::vector<float> direction = ValuesOf(linear->gradient.down);
    const float length = std::sqrt(Dot(direction.data(), direction.data(), Size(direction)));
    for (float& value : direction) value /= length;
    EXPECT_NEAR(SlopeAlong(linear->update.down, direction, 0.05, [&] { return add(0); }), length,
                1e-3 * length + 3e-5)
        << name;
  }
}

TEST(LossOfWhisperTiny, HasTheSameGradientsHoweverFewLayersTheTapeHolds) {
  MEANT_SKIP_WITHOUT_WHISPER_TINY();
  const whisper::Model& model = ExactTiny().model();
  const auto tuned =
      ExactTiny().With(ReadPeft(SourcePath("tests/pretrained/whisper/stored/peft")).adapter);
  const Window window(1600, 1500, {2, 3});
  const Matrix mel = model.log_mel.Compute(Sweep(1600), window.mel_frames);
  const auto gradients_within = [&](double budget) {
    whisper::Network network = dynamic_cast<const Whisper&>(*tuned).network();
    GiveGradients(network);
    whisper::AddLossGradient(network, model.config, mel, window, {258, 'a'}, 1, {budget});
    std::vector<std::vector<float>> all;
    for (const auto& [name, linear] : whisper::NamedLinears(network))
      all.push_back(ValuesOf(linear->gradient.down));
    return all;
  };
  // Each of its four layers takes 184 kB.
  for (const double budget : {0.0, 4e5}) EXPECT_EQ(gradients_within(budget), gradients_within(1e9));
}

TEST(Window, SpreadsItsStandInsEvenlyAndWeighsThemAsThePaddingTheyReplace) {
  const Window window(641, 25, {2, 2});
  EXPECT_EQ(window.places, (std::vector{0, 1, 2, 3, 4, 10, 20}));
  EXPECT_EQ(window.bias, (std::vector<float>{0, 0, 0, 0, 0, std::log(10.0F), std::log(10.0F)}));
  EXPECT_EQ(Window(8000, 25, {2, 2}).bias, std::vector<float>(25));
}

TEST(Window, WithAStandInForEveryFrameIsTheFullWindow) {
  const TemporaryFolder folder;
  RandomCheckpoint().Write(folder.Path());
  const Whisper model(folder.Path(), kExact, kFullWindow);
  const std::vector<float> samples = Sweep(6400);
  const Tensor thinned = Encoded(model, samples, {samples.size(), 1500, {2, 1500}});
  const Tensor full = Encoded(model, samples, {samples.size(), 1500, kFullWindow});
  ASSERT_EQ(thinned.rows(), 1500);
  // In the last frame of the full window, the convolutions meet the edge.
  const std::size_t count = full.size() - full.cols();
  EXPECT_LT(RelativeError({thinned.data(), count}, {full.data(), count}), 1e-3);
}

}  // namespace
}  // namespace meant::testing
