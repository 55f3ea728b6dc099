// The five steps, over recognisers that answer from a script.
#include "meant/rescore/rescorer.h"

#include <gmock/gmock.h>

#include <cmath>
#include <map>

#include "meant/base/random.h"
#include "meant/base/text.h"
#include "meant/language/ngram_estimate.h"
#include "meant/language/transcripts.h"
#include "meant/rescore/rescoring_system.h"
#include "support/signals.h"

namespace meant {
namespace {

using Costs = std::map<std::string, double>;

/// Proposes the sentences of `list` that cost under five, and scores any other at `rest`.
class Scripted final : public Recogniser, public Hearing {
 public:
  Scripted(Costs list, double rest) : list_(std::move(list)), rest_(rest) {
    for (const auto& [text, cost] : list_) {
      if (cost < 5)
        candidates.push_back({CleanWords(SplitWords(text), {}), cost, 0, 0, 0, 0, text});
    }
    std::sort(candidates.begin(), candidates.end(),
              [](auto& a, auto& b) { return a.cost < b.cost; });
  }
  std::unique_ptr<Hearing> Listen(const Speech& /*speech*/,
                                  const Request& /*request*/) const override {
    return std::make_unique<Scripted>(*this);
  }
  std::vector<WordTime> Time(const Sentence& words) override {
    return std::vector<WordTime>(words.size());
  }
  std::vector<SoundCost> Score(const std::vector<Candidate>& sentences,
                               const Lexicon& /*lexicon*/) override {
    return MapEach(sentences, [&](const Candidate& each) {
      return SoundCost{list_.count(each.written) > 0 ? list_[each.written] : rest_};
    });
  }
  Doubts Doubt() override { return {}; }

 private:
  Costs list_;
  double rest_;
};

Lexicon Dictionary() {
  Lexicon lexicon(PhoneSet(SplitWords("AE AO AY EY F IY K L M N P T UW")));
  for (const char* entry :
       {"KEY K IY", "TEA T IY", "PEA P IY", "CAN K AE N", "TAN T AE N", "CALL K AO L",
        "TALL T AO L", "COOL K UW L", "TOOL T UW L", "CAPE K EY P", "TAPE T EY P", "CAP K AE P",
        "TAP T AE P", "MY M AY", "ME M IY", "CAFE K AE F EY"}) {
    const std::vector<std::string> fields = SplitWords(entry);
    Pronunciation way;
    for (int i = 1; i < Size(fields); ++i) way.phones.push_back(*lexicon.phones().Find(fields[i]));
    lexicon.Add(fields[0], way);
  }
  return lexicon;
}

struct Rescoring : ::testing::Test {
  Rescorer::Parts PartsFor(const Costs& whisper) const {
    const auto repertoire = std::make_shared<Repertoire>(
        language, Dictionary(), EstimateNgrams({}, {1, SpokenWords(Dictionary())}));
    return {
        std::make_shared<Scripted>(whisper, 12), hmms, repertoire, {}, system.edits, system.pace,
        system.Weights(repertoire->is_closed())};
  }
  /// The best sentence as it is displayed.
  std::string Best(const Costs& whisper, const Speech& speech = {}) const {
    const Rescorer rescorer(PartsFor(whisper));
    const std::vector<Candidate> found = rescorer.Listen(speech, {})->candidates;
    return found.empty() ? "" : found[0].written;
  }
  HeldOut Heard(const std::string& said, const Costs& whisper, int half) const {
    const Rescorer::Parts parts = PartsFor(whisper);
    HeldOut heard{
        {said}, Rescorer(parts).Gather({}, *parts.whisper->Listen({}, {}), hmms.get()), half};
    heard.evidence.Admit(heard.said, *parts.repertoire);
    return heard;
  }

  Language language{Restrict(Dictionary(), {"MY"}), {}, {}};
  std::shared_ptr<const Recogniser> hmms;
  RescoringSystem system = RescoringSystem::Generic(Dictionary().phones());
};

TEST_F(Rescoring, WithNoListKeepsWhatWhisperIsSureOfAndSilence) {
  EXPECT_EQ(Best({{"Call me, Tam?", 0}}), "Call me, Tam?");
  EXPECT_EQ(Best({}), "");
}

TEST_F(Rescoring, ProposesAWordThatWhisperNeverDid) {
  EXPECT_EQ(Best({{"Kape.", 4.9}, {"Cape.", 5}}), "Cape.");
}

TEST_F(Rescoring, AClosedGrammarAllowsNothingElse) {
  language = {Restrict(Dictionary(), {"MY", "KEY", "CAP"}),
              EstimateNgrams({{"MY", "KEY"}, {"MY", "CAP"}}),
              {}};
  EXPECT_EQ(Best({{"My tea?", 0}}), "My key?");
  EXPECT_EQ(Best({{"My tap.", 0}}), "My cap.");
  hmms = std::make_shared<Scripted>(Costs{{"My cap.", 0}}, 16);
  EXPECT_EQ(Best({}), "My cap.");
}

TEST_F(Rescoring, LeansToListedPhrasesAsTheyWereTypedAndStillHearsOthers) {
  const Costs unsure{{"Tall me.", 2}, {"Call me.", 6}};
  EXPECT_EQ(Best(unsure), "Tall me.");
  language.lexicon = Dictionary();
  AddAsTyped({"café"}, language.lexicon);
  language.leanings.phrases = {"call me!", "my café"};
  EXPECT_EQ(Best({{"Tall me.", 2}, {"Call me.", 2.5}}), "Call me!");
  EXPECT_EQ(Best({{"My tool.", 0}}), "My tool.");
  EXPECT_EQ(Best({{"Cool cafe.", 0}}), "Cool café.");
}

TEST_F(Rescoring, LearnsAPlantedHabitAndDropsHmmsThatKnowNothing) {
  std::vector<Sentence> text(9, {"KEY"});
  text.insert(text.end(), 10, {"PEA"});
  language = {Restrict(Dictionary(), {"KEY", "PEA"}), EstimateNgrams(text), {}};
  ASSERT_EQ(Best({{"Tea.", 0}}), "Pea.");

  const Language closed = std::exchange(language, {Dictionary(), {}, {}});
  hmms = std::make_shared<Scripted>(Costs{}, 16);
  std::vector<HeldOut> recordings;
  for (const auto& [said, heard] : {std::pair{"CAN", "Tan."},
                                    {"CALL", "Tall."},
                                    {"COOL", "Tool."},
                                    {"CAPE", "Tape."},
                                    {"CAP", "Tap."}}) {
    for (const int half : {0, 1}) recordings.push_back(Heard(said, {{heard, 0}}, half));
  }
  system = LearnRescoring(recordings, *PartsFor({}).repertoire, {}).system;
  EXPECT_FALSE(system.uses_hmms);
  language = closed;
  hmms = nullptr;
  EXPECT_EQ(Best({{"Tea.", 0}}), "Key.");
}

TEST_F(Rescoring, AWordCannotStandForSecondsOfSpeech) {
  const Costs whisper{{"Tea.", 1}, {"Call me, tap my cap.", 1.5}};
  EXPECT_EQ(Best(whisper, {testing::Noisy(testing::Zeros(0.3), 100)}), "Tea.");
  EXPECT_EQ(Best(whisper, {testing::Joined({testing::Noisy(testing::Zeros(0.5), 1),
                                            testing::Noisy(testing::Zeros(4), 100)})}),
            "Call me, tap my cap.");
}

TEST(FitWeights, MovesToPlantedWeightsAsFarAsTheEvidenceAllows) {
  const Clues usual = UsualWeights(false);
  Clues planted = usual;
  planted[kHmmClue] += 0.5F;
  Random random(1);
  std::vector<std::vector<Option>> recordings(300, std::vector<Option>(4));
  for (std::vector<Option>& options : recordings) {
    // The least of the costs less Gumbel noise is a draw from their softmax.
    std::vector<double> costs;
    for (Option& option : options) {
      option = {{}, 9};
      for (const Clue clue : {kWhisperClue, kHmmClue}) option.clues[clue] = 3 * random.Normal();
      costs.push_back(planted.Dot(option.clues) + std::log(-std::log(1 - random.Uniform())));
    }
    options[ArgMin(costs)].errors = 0;
  }
  const Clues many = FitWeights(recordings, usual).offsets;
  EXPECT_NEAR(many[kHmmClue], 0.5, 0.1);
  EXPECT_NEAR(many[kWhisperClue], 0, 0.1);
  EXPECT_EQ(many[kWordsClue], 0);
  recordings.resize(2);
  EXPECT_LT(FitWeights(recordings, usual).offsets[kHmmClue], 0.3);
}

TEST_F(Rescoring, AGrammarDoesNotForceItsFewSentencesOnOthersThatItAllows) {
  NgramOptions options;
  options.extra_vocabulary = {"CALL", "ME", "TAP", "CAP", "TOOL"};
  const std::vector<Sentence> text(3000, {"MY", "KEY"});
  language = {Dictionary(), EstimateNgrams(text, options), {}};
  EXPECT_EQ(Best({{"Call me, tap my cap.", 0}, {"My key.", 35}}), "Call me, tap my cap.");
}

TEST_F(Rescoring, AGrammarThatHasSeenAllItsWordsKeepsItsSay) {
  std::vector<Sentence> text(3000, {"MY", "KEY"});
  text.push_back({"TOOL", "CAP", "TAP", "ME", "CALL"});
  language = {Dictionary(), EstimateNgrams(text), {}};
  EXPECT_NE(Best({{"Call me, tap my cap.", 0}, {"My key.", 35}}), "Call me, tap my cap.");
}

}  // namespace
}  // namespace meant
