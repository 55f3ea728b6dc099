// The search, over planted models in which a token is a byte.
#include "meant/pretrained/whisper/search.h"

#include <gmock/gmock.h>

#include <cmath>
#include <map>

#include "meant/base/random.h"
#include "meant/pretrained/whisper/alignment.h"
#include "meant/pretrained/word_times.h"
#include "support/files.h"
#include "support/whisper.h"

namespace meant::testing {
namespace {

using ::testing::ElementsAre;
constexpr int kEnd = RandomCheckpoint::kEnd;
/// The probability of each token that may follow some text.
using Planted = std::function<std::map<int, double>(const std::string&)>;

const whisper::Model& ByteModel() {
  static const TemporaryFolder folder;
  static const whisper::Model model = [] {
    RandomCheckpoint().Write(folder.Path());
    return whisper::Model(folder.Path(), {});
  }();
  return model;
}

whisper::Predict Predictor(const Planted& planted) {
  return [planted](whisper::TokenTree& tree) {
    nnet::Tensor logits(tree.size() - tree.read, ByteModel().config.sizes.vocabulary);
    std::fill_n(logits.data(), logits.size(), -100.0F);
    for (int row = 0; tree.read < tree.size(); ++row, ++tree.read) {
      std::string text;
      for (int node = tree.read; tree.tokens[node] < kEnd; node = tree.parents[node]) {
        text.insert(text.begin(), static_cast<char>(tree.tokens[node]));
      }
      for (const auto& [token, share] : planted(text)) {
        logits.Row(row)[token] = static_cast<float>(std::log(share));
      }
    }
    return logits;
  };
}

/// A model that says these sentences, with these probabilities.
Planted Saying(const std::map<std::string, double>& sentences) {
  return [sentences](const std::string& text) {
    std::map<int, double> next;
    for (const auto& [sentence, share] : sentences) {
      if (sentence.compare(0, text.size(), text) != 0) continue;
      next[sentence == text ? kEnd : static_cast<unsigned char>(sentence[text.size()])] += share;
    }
    return next;
  };
}

std::vector<std::string> Texts(const Planted& planted, int most_tokens = 200, int width = 5) {
  std::vector<std::string> texts;
  for (const ScoredText& found :
       whisper::SearchBeam(Predictor(planted), ByteModel(), most_tokens, {width}).list) {
    if (found.log_probability > -50) texts.push_back(found.text);
  }
  return texts;
}

TEST(SearchBeam, FindsTheLikeliestSentencesWhereGreedWouldNot) {
  const Planted planted = Saying({{"ab", 0.25}, {"ac", 0.2}, {"ad", 0.15}, {"xyz", 0.4}});
  EXPECT_THAT(Texts(planted, 200, 1), ElementsAre("ab"));
  EXPECT_THAT(Texts(planted, 200, 3), ElementsAre("xyz", "ab", "ac"));
  const ScoredText best = whisper::SearchBeam(Predictor(planted), ByteModel(), 9, {}).list.at(0);
  EXPECT_NEAR(best.log_probability, std::log(0.4), 1e-5);
  EXPECT_THAT(best.token_log_probabilities,
              ::testing::Pointwise(::testing::FloatNear(1e-5F), {std::log(0.4F), 0.F, 0.F, 0.F}));
}

TEST(SearchBeam, SpendsNoPlaceOnCapitalsOrPunctuation) {
  EXPECT_THAT(Texts(Saying({{"No.", 0.4}, {"No!", 0.3}, {"no", 0.2}, {"Go.", 0.1}}), 200, 2),
              ElementsAre("No.", "Go."));
}

TEST(SearchBeam, WritesNoSoundTagOtherScriptOrBarePunctuation) {
  EXPECT_THAT(Texts(Saying({{"[music]", 0.3},
                            {"*cough*", 0.2},
                            {"♪", 0.2},
                            {"да", 0.1},
                            {"..", 0.1},
                            {"Zoë", 0.1}})),
              ElementsAre("Zoë"));
}

TEST(SearchBeam, EndsALoopWhereItWasLikeliestToEnd) {
  for (const std::string unit : {" no", " thank you very much"}) {
    std::string endless = "I said";
    while (endless.size() < 300) endless += unit;
    const Planted planted =
        Saying({{endless, 0.97}, {"I said" + unit, 0.02}, {"I said" + unit + unit, 0.01}});
    EXPECT_THAT(Texts(planted, 200, 1), ElementsAre("I said" + unit));
  }
}

TEST(SearchBeam, KeepsAnyRepeatsThatThereIsTimeForAndWhatFollows) {
  for (const std::string said :
       {"Call five five five five five five five five now",
        "Come over here, come over here, come over here, and sit", "It cost 1000000000000"}) {
    EXPECT_THAT(Texts(Saying({{said, 1}})), ElementsAre(said));
  }
}

TEST(SearchBeam, TakesAWholeSentenceOverALikelierFragment) {
  const std::string whole = "So we go up to my old red hut by a dam";
  EXPECT_THAT(Texts(Saying({{"And.", 0.9}, {whole, 0.1}})), ElementsAre(whole));
  EXPECT_THAT(Texts(Saying({{"And.", 0.6}, {"So we go", 0.4}})), ElementsAre("And.", "So we go"));
}

TEST(SearchBeam, GivesNothingForSayingASentenceTwice) {
  const std::string once = "we go up to my hut", twice = once + " " + once;
  EXPECT_THAT(Texts(Saying({{once, 0.6}, {twice, 0.4}})), ElementsAre(once, twice));
}

TEST(SearchBeam, DropsARunaway) {
  const std::string runaway = "abcdefghijklmnopqrstuvwxyz";
  EXPECT_THAT(Texts(Saying({{runaway, 0.9}, {"yes", 0.1}}), 10), ElementsAre("yes"));
}

TEST(SearchBeam, ReadsNoSpeechAtTheStartToken) {
  int calls = 0;
  const auto planted = [&](const std::string& /*text*/) -> std::map<int, double> {
    if (calls++ > 0) return {{kEnd, 1}};
    return {{ByteModel().config.special.no_speech, 0.75}, {'a', 0.25}};
  };
  EXPECT_NEAR(whisper::SearchBeam(Predictor(planted), ByteModel(), 9, {}).no_speech, 0.75, 1e-5);
}

TEST(ScoreTokens, ReadsEachSharedBeginningOnce) {
  const std::string start(60, 'a');
  const std::map<std::string, double> truth{{start, 0.5}, {start + "b", 0.3}, {start + "c", 0.2}};
  std::vector<ScoredText> sentences;
  for (const auto& [text, share] : truth)
    sentences.push_back({text, {text.begin(), text.end()}, {}});
  int reads = 0;
  const auto counting = [&](const std::string& text) { return ++reads, Saying(truth)(text); };
  whisper::ScoreTokens(Predictor(counting), ByteModel().config, sentences);
  EXPECT_EQ(reads, Size(ByteModel().config.prefix) + 60 + 2);
  for (const ScoredText& sentence : sentences) {
    EXPECT_NEAR(sentence.log_probability, std::log(truth.at(sentence.text)), 1e-4);
  }
}

TEST(WarpRows, RecoversPlantedStretchesFromNoise) {
  const std::vector<int> starts{0, 4, 5, 17, 20};
  Random random(1);
  Matrix fit(Size(starts), 30);
  for (float& value : Span<float>(fit)) value = random.Uniform(-1, -0.1F);
  for (int col = 0, row = 0; col < fit.cols(); ++col) {
    if (row + 1 < fit.rows() && col == starts[row + 1]) ++row;
    fit(row, col) += 2;
  }
  EXPECT_EQ(whisper::WarpRows(fit), starts);
  EXPECT_EQ(whisper::WarpRows(Matrix(3, 1)), (std::vector{0, 0, 0}));
}

}  // namespace
}  // namespace meant::testing
