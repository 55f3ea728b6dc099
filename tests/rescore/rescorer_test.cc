// Choosing the sentence, over recognisers that answer from a script.
#include "meant/rescore/rescorer.h"

#include <gmock/gmock.h>

#include <cmath>
#include <map>

#include "examples.h"
#include "meant/language/transcripts.h"
#include "meant/language/written.h"
#include "meant/rescore/rescoring_system.h"

namespace meant::testing {
namespace {

using Costs = std::map<std::string, double>;

/// Proposes the sentences of `list` that cost under five, and scores any other at `rest` a word.
class Scripted final : public Recogniser, public DecodeResult {
 public:
  Scripted(Costs list, double rest) : list_(std::move(list)), rest_(rest) {
    for (const auto& [text, cost] : list_) {
      if (cost < 5)
        hypotheses.push_back({CleanWords(SplitWords(text), {}), cost, 0, 0, 0, 0, text});
    }
    std::sort(hypotheses.begin(), hypotheses.end(),
              [](auto& a, auto& b) { return a.cost < b.cost; });
  }
  std::unique_ptr<DecodeResult> Decode(const Speech& /*speech*/,
                                       const Request& /*request*/) const override {
    return std::make_unique<Scripted>(*this);
  }
  std::vector<WordTime> Time(const Sentence& words) override {
    return std::vector<WordTime>(words.size());
  }
  std::vector<SoundCost> Score(const std::vector<Hypothesis>& sentences,
                               const Lexicon& /*lexicon*/) override {
    return MapEach(sentences, [&](const Hypothesis& each) {
      const std::string text = each.written.empty() ? WrittenSentence(each.words) : each.written;
      return SoundCost{list_.count(text) > 0 ? list_[text] : rest_ * Size(each.words),
                       std::vector<float>(each.words.size())};
    });
  }
  ConfidenceFeatures FeaturesOfBest() override { return {}; }

 private:
  Costs list_;
  double rest_;
};

struct Rescoring : ::testing::Test {
  Rescorer::Parts PartsFor(const Costs& pretrained) const {
    const auto model = std::make_shared<LanguageModel>(language, general);
    model->Bias({}, {/*enrolled_share=*/0.02F});
    Rescorer::Parts parts{{std::make_shared<Scripted>(pretrained, 15)},
                          hmms,
                          model,
                          system.edits,
                          {1, 1, 0.25F, 0, 1}};
    if (second) parts.pretrained.push_back(second);
    if (second) parts.weights.push_back(1);
    return parts;
  }
  std::unique_ptr<DecodeResult> Hear(const Costs& pretrained) const {
    const Rescorer rescorer(PartsFor(pretrained));
    return hints.empty() ? rescorer.Decode({}, {}) : rescorer.WithHints(hints)->Decode({}, {});
  }
  /// The best sentence as it is displayed.
  std::string Best(const Costs& pretrained) const {
    const std::vector<Hypothesis> found = Hear(pretrained)->hypotheses;
    return found.empty() ? "" : found[0].written;
  }
  void Close(const std::vector<Sentence>& text, const NgramOptions& options = {}) {
    const NgramModel grammar = EstimateNgrams(text, options);
    language = {Restrict(SmallDictionary(), grammar.vocabulary), grammar, {}};
  }

  std::shared_ptr<const GeneralLanguage> general = SmallGeneralLanguage();
  Language language{Restrict(SmallDictionary(), {"MY"}), {}, {}};
  std::string hints;
  std::shared_ptr<const Recogniser> hmms, second;
  RescoringSystem system = RescoringSystem::Generic(SmallDictionary().phones());
};

TEST_F(Rescoring, WithNothingKnownGivesTheRecognisersOwnAnswer) {
  for (const char* text : {"Call me, Tam?", "BBC.", "Tap 5151, 5151, 5151.", "My B12, my B12."})
    EXPECT_EQ(Best({{text, 1}, {"Call me.", 1.01}, {"My.", 1.02}}), text);
  EXPECT_EQ(Best({}), "");
}

TEST_F(Rescoring, ProposesAWordThatTheRecogniserNeverDid) {
  language.biasing.words = {"cape"};
  EXPECT_EQ(Best({{"Tape.", 4}, {"Cape.", 6}}), "Cape.");
}

TEST_F(Rescoring, AClosedGrammarAllowsNothingElseAndDoubtsWhatItForces) {
  Close({{"MY", "KEY"}, {"MY", "CAP"}});
  EXPECT_EQ(Best({{"My tea?", 0}, {"My key?", 12}}), "My key?");
  EXPECT_EQ(Best({{"My tap.", 0}, {"My cap.", 12}}), "My cap.");
  EXPECT_GT(Hear({{"My tap.", 0}, {"My cap.", 28}})->FeaturesOfBest().misfit, 0.5);
  EXPECT_LT(Hear({{"My cap.", 0}, {"My tap.", 1}})->FeaturesOfBest().misfit, 0.01);
}

TEST_F(Rescoring, AGrammarDoesNotForceItsFewSentencesOnOthersThatItAllows) {
  Close(std::vector<Sentence>(3000, {"MY", "KEY"}), {2, {"CALL", "ME", "TAP", "CAP", "TOOL"}});
  EXPECT_EQ(Best({{"Call me, tap my cap.", 0}, {"My key.", 35}}), "Call me, tap my cap.");
}

TEST_F(Rescoring, LeansToAListedPhraseOnlyWhereTheSoundLeavesDoubt) {
  const Costs unsure{{"Tall me.", 2}, {"Call me!", 5}};
  EXPECT_EQ(Best(unsure), "Tall me.");
  language.biasing.phrases = {"Call me!", "my café"};
  EXPECT_EQ(Best(unsure), "Call me!");
  EXPECT_EQ(Best({{"Tall me.", 0}, {"Call me!", 6}}), "Tall me.");
  EXPECT_EQ(Best({{"Cool cafe.", 0}}), "Cool café.");
}

TEST_F(Rescoring, AListNeverDecidesBetweenAPhraseAndItsOppositeButOffersBoth) {
  language.biasing.phrases = {"I can tap", "Call me not", "Tape two tea"};
  EXPECT_EQ(Best({{"I can't tap.", 1}, {"I can tap.", 1.1}}), "I can't tap.");
  EXPECT_EQ(Best({{"Call me.", 1}, {"Call me not.", 1.1}}), "Call me.");
  EXPECT_EQ(Best({{"Tape nine tea.", 1}, {"Tape two tea.", 1.1}}), "Tape nine tea.");
  // The recogniser proposes neither.
  const auto found = Hear({{"I tan cap.", 4}, {"I can tap.", 6}, {"I can't tap.", 6}})->hypotheses;
  EXPECT_THAT((std::vector{Join(found.at(0).words, " "), Join(found.at(1).words, " ")}),
              ::testing::UnorderedElementsAre("I CAN TAP", "I CAN'T TAP"));
}

TEST_F(Rescoring, AListedNameWinsOverItsHomophoneButNotOverAnEverydayWord) {
  language.biasing.phrases = {"Jon", "Call Mae", "iPea tap"};
  EXPECT_EQ(Best({{"Can John, my tea?", 0}}), "Can Jon, my tea?");
  EXPECT_EQ(Hear({{"John.", 0}})->hypotheses.at(0).words, Sentence{"JON"});
  EXPECT_EQ(Best({{"I may tap.", 0}}), "I may tap.");
  EXPECT_EQ(Best({{"Ipea cool.", 0}}), "iPea cool.");
}

TEST_F(Rescoring, ANameIsScoredByItsSoundHoweverRareItsSpelling) {
  language.biasing.phrases = {"Jon"};
  EXPECT_EQ(Best({{"Call Jan.", 4}, {"Call John.", 5}, {"Call Jon.", 25}}), "Call Jon.");
}

TEST_F(Rescoring, AListedQuestionKeepsTheRecognisersMark) {
  language.biasing.phrases = {"Can I call"};
  EXPECT_EQ(Best({{"Can I call?", 0}}), "Can I call?");
}

TEST_F(Rescoring, AHintLiftsItsWordButNotAnEchoOfIt) {
  hints = "cape, tool";
  EXPECT_EQ(Best({{"My tape.", 1}, {"My cape.", 3}}), "My cape.");
  const auto found = Hear({{"My cape.", 1}, {"My cape. My cape.", 1.1}})->hypotheses;
  EXPECT_EQ(found.at(0).written, "My cape.");
  for (const Hypothesis& each : found) EXPECT_NE(Join(each.words, " "), "MY CAPE MY CAPE");
}

TEST_F(Rescoring, AListedWordCannotStandForAWholeSentence) {
  language.biasing.phrases = {"tea"};
  EXPECT_EQ(Best({{"Call me, tap my cap.", 4}, {"Tea.", 5}}), "Call me, tap my cap.");
}

TEST_F(Rescoring, TheHmmsScoreToo) {
  const Costs close{{"My tap.", 1}, {"My cap.", 1.5}};
  hmms = std::make_shared<Scripted>(Costs{{"My cap.", 0}}, 8);
  EXPECT_EQ(Best(close), "My cap.");
}

TEST_F(Rescoring, SparesTheModelsASentenceThatCannotWin) {
  // Nothing speaks for "cape" but that it sounds like "tape", which the model has judged already.
  EXPECT_EQ(Hear({{"Tape.", 0}, {"Cape.", 6}})->hypotheses.size(), 1);
  language.biasing.words = {"cape"};
  EXPECT_EQ(Hear({{"Tape.", 0}, {"Cape.", 6}})->hypotheses.at(1).written, "Cape.");
}

TEST_F(Rescoring, TwoModelsScoreEachOthersSentencesAndTheirDissentIsTold) {
  second = std::make_shared<Scripted>(Costs{{"My cap.", 0}, {"My tap.", 6}}, 15);
  const auto result = Hear({{"My tap.", 0}, {"My cap.", 5}});
  EXPECT_EQ(result->hypotheses.at(0).written, "My cap.");
  const std::vector<WordFeatures> words = result->FeaturesOfBest().words;
  EXPECT_LT(words.at(0).dissent, 0.01);
  EXPECT_NEAR(words.at(1).dissent, 1 / (1 + std::exp(-5)), 1e-3);
  // One that hears nothing still scores.
  EXPECT_EQ(Best({}), "My cap.");
  const auto added =
      MakeEnsemble({std::make_shared<Scripted>(Costs{{"My tap.", 0}, {"My cap.", 5}}, 15), second});
  EXPECT_EQ(added->Decode({}, {})->hypotheses.at(0).cost, 5);
}

TEST_F(Rescoring, AModelThatPassesOverMostOfTheSpeechDoesNotWinWithAFragment) {
  const std::string whole = "Call me, tap my cap, tape my key.";
  second = std::make_shared<Scripted>(Costs{{"Key.", 0}, {whole, 12}}, 15);
  EXPECT_EQ(Best({{whole, 0}, {"Key.", 8}}), whole);
  // But it is still the check on words that the other made up.
  second = std::make_shared<Scripted>(Costs{{"Key.", 0}, {whole, 40}}, 15);
  EXPECT_EQ(Best({{whole, 0}, {"Key.", 8}}), "Key.");
}

TEST_F(Rescoring, JoinsTheHalvesOfTwoModelsSentences) {
  second = std::make_shared<Scripted>(Costs{{"Tall me my cap.", 0}, {"Call me my cap.", 5}}, 15);
  EXPECT_EQ(Best({{"Call me my nine.", 0}, {"Call me my cap.", 5}}), "Call me my cap.");
}

TEST_F(Rescoring, LearnsAPlantedHabitFromListsThatWereStored) {
  std::vector<Sentence> text(9, {"KEY"});
  text.insert(text.end(), 10, {"PEA"});
  Close(text);
  ASSERT_EQ(Best({{"Tea.", 0}}), "Pea.");

  const Language closed = std::exchange(language, {SmallDictionary(), {}, {}});
  for (const auto& [said, heard] : {std::pair{"CAN", "Tan."},
                                    {"CALL", "Tall."},
                                    {"COOL", "Tool."},
                                    {"CAPE", "Tape."},
                                    {"CAP", "Tap."}}) {
    const Rescorer::Parts parts = PartsFor({{heard, 0}});
    Pool pool(parts.pretrained, {}, &parts.language->vocabulary());
    Rescorer(parts).Gather({}, nullptr, pool);
    for (const int half : {0, 1}) system.held_out.push_back({{said}, pool.list, half});
  }
  BinaryWriter out;
  system.Write(out);
  BinaryReader in(out.bytes(), "p");
  system = RescoringSystem::Read(in, /*models=*/1, SmallDictionary().phones());
  system.LearnConfusions(PartsFor({}).language->vocabulary());
  language = closed;
  EXPECT_EQ(Best({{"Tea.", 0}}), "Key.");
}

}  // namespace
}  // namespace meant::testing
