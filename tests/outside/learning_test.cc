#include <gmock/gmock.h>

#include <cmath>
#include <functional>
#include <map>
#include <numeric>

#include "meant/base/parallel.h"
#include "meant/base/random.h"
#include "meant/base/text.h"
#include "meant/confusion/corrector.h"
#include "meant/graph/small_graphs.h"
#include "meant/graph/word_position.h"
#include "meant/language/ipa.h"
#include "meant/language/ngram_estimate.h"
#include "meant/outside/correct_output.h"
#include "meant/outside/edit_training.h"
#include "meant/outside/enroll_output.h"
#include "meant/outside/output_files.h"
#include "support/files.h"
#include "support/messages.h"

namespace meant {
namespace {

using ::testing::Contains;
using ::testing::HasSubstr;

Lexicon LexiconOf(const std::vector<std::string>& lines) {
  Lexicon lexicon(PhoneSet({"AE", "IY", "K", "P", "S", "T"}));
  for (const std::string& line : lines) {
    const std::vector<std::string> fields = SplitWords(line);
    Pronunciation way;
    for (int i = 1; i < Size(fields); ++i) way.phones.push_back(*lexicon.phones().Find(fields[i]));
    lexicon.Add(fields[0], way);
  }
  return lexicon;
}

/// "AT" or "T", then "E"; heard as K, or as K or P and then IY.
struct SmallExample : ::testing::Test {
  SmallExample() {
    Random random(1);
    for (DoubleMatrix* matrix : {&model.heard, &model.inserted}) {
      for (double& value : Span<double>(*matrix)) value *= random.Uniform(0.2F, 1);
    }
  }

  /// The probability of each way to hear `q` for `p`, by the model's own story.
  void Enumerate(Span<const Label> p, Span<const Phone> q, int gap, double probability,
                 std::vector<double>& ways) const {
    const auto rest = [](auto span) { return decltype(span)(span.data() + 1, span.size() - 1); };
    if (gap != kNumGaps) {
      if (!q.empty())
        Enumerate(p, rest(q), kAfterInsertion, probability * model.inserted(gap, q[0]), ways);
      probability *= model.inserted(gap, kNoPhone);
    }
    if (p.empty() && q.empty()) ways.push_back(probability);
    if (p.empty()) return;
    Enumerate(rest(p), q, kNumGaps, probability * model.heard(p[0], kNoPhone), ways);
    if (q.empty()) return;
    Enumerate(rest(p), rest(q), GapAfter(p[0], phones), probability * model.heard(p[0], q[0]),
              ways);
  }

  std::vector<double> AllWays() const {
    const auto at = [&](Phone phone, WordPosition position) {
      return MarkPosition(phone, position, phones.num_intended());
    };
    const Label e = at(3, WordPosition::kAlone);
    const std::vector<std::vector<Label>> said{
        {at(2, WordPosition::kFirst), at(7, WordPosition::kLast), e},
        {at(7, WordPosition::kAlone), e}};
    const std::map<std::vector<Phone>, double> strings{
        {{4}, 0.5 + 2}, {{5}, 1 + 2}, {{4, 3}, 0.5}, {{5, 3}, 1}};
    std::vector<double> ways;
    for (const std::vector<Label>& p : said) {
      for (const auto& [q, cost] : strings) Enumerate(p, q, kAtStart, std::exp(-cost), ways);
    }
    return ways;
  }

  double LogTotal() const {
    const std::vector<double> ways = AllWays();
    return std::log(std::accumulate(ways.begin(), ways.end(), 0.0));
  }

  const Lexicon lexicon = LexiconOf({"AT AE T", "AT T", "E IY"});
  const Likeness phones{ConfusionPhones(lexicon.phones())};
  const Lattice heard{
      {0, 1, 2},
      {{0, 1, 4, 0, 9, 0.5}, {0, 1, 5, 0, 0, 1}, {1, 2, 3, 0, 0, 0}, {1, 2, 0, 0, 0, 2}}};
  EditTable model = GenericEdits(phones);
};

TEST_F(SmallExample, CountsAreTheSlopesOfTheSumOverAllAlignments) {
  EditTable counts(phones);
  const EditExample example(lexicon, {1, 2}, heard, phones);
  example.AddExpectedCounts(model, counts);
  const double before = LogTotal();
  EXPECT_NEAR(example.LogLikelihood(model).value(), before, 1e-9);
  for (const auto part : {&EditTable::heard, &EditTable::inserted}) {
    for (std::size_t cell = 0; cell < (model.*part).size(); ++cell) {
      double& value = (model.*part).data()[cell];
      const double kept = std::exchange(value, value * (1 + 1e-6));
      EXPECT_NEAR((counts.*part).data()[cell], (LogTotal() - before) / 1e-6, 1e-5);
      value = kept;
    }
  }
}

TEST_F(SmallExample, TheTransducerCostsWhatTheBestAlignmentDoes) {
  const StaticGraph said = BuildTranscriptGraph(lexicon, {1, 2});
  const Correction best = Corrector(BuildEditTransducer(model, phones), said).Correct(heard, {1});
  const std::vector<double> ways = AllWays();
  EXPECT_NEAR(best.acoustic_cost + best.confusion_cost,
              -std::log(*std::max_element(ways.begin(), ways.end())), 1e-4);
}

TEST_F(SmallExample, LongUtterancesDoNotUnderflow) {
  std::vector<Phone> string(600, 3);
  for (int i = 0; i < Size(string); i += 2) string[i] = 4;
  const Lattice long_heard = LinearLattice(string);
  EditTable counts(phones);
  const EditExample example(lexicon, std::vector(600, 2), long_heard, phones);
  example.AddExpectedCounts(model, counts);
  EXPECT_LT(example.LogLikelihood(model).value(), -750);
  const Span<double> cells(counts.heard);
  EXPECT_NEAR(std::accumulate(cells.begin(), cells.end(), 0.0), 600, 1e-6);
}

TEST_F(SmallExample, WithNoCountsTheEstimateIsTheGenericModel) {
  const EditTable estimate = EstimateEdits(EditTable(phones), phones);
  const EditTable generic = GenericEdits(phones);
  for (std::size_t cell = 0; cell < generic.heard.size(); ++cell) {
    EXPECT_NEAR(estimate.heard.data()[cell], generic.heard.data()[cell], 1e-12);
  }
  EXPECT_GT(generic.heard(4, 7), generic.heard(4, 2));  // K is nearer to T than to AE.
  EXPECT_EQ(IdentityEdits(phones).heard(4, 7), IdentityEdits(phones).heard(4, 2));
}

/// A simulated speaker who says T for a K that starts a word, and S for every T.
class PlantedSpeaker {
 public:
  using Write = std::function<std::string(const std::string& phone)>;

  explicit PlantedSpeaker(Write write) : write_(std::move(write)) {}

  std::string Heard(const std::vector<std::string>& words) const {
    std::string text;
    for (const std::string& word : words) {
      const std::vector<Phone>& phones = lexicon_.Pronunciations(*lexicon_.Find(word))[0].phones;
      for (int i = 0; i < Size(phones); ++i) {
        const std::string& name = lexicon_.phones().Name(phones[i]);
        text += write_(name == "K" && i == 0 ? "T" : name == "T" ? "S" : name);
      }
      text += ' ';
    }
    return text;
  }

  OutputEnrolment Enroll(int utterances, std::optional<Lexicon> heard_lexicon = {}) const {
    Random random(7);
    std::string output;
    std::vector<Recording> transcripts(utterances);
    for (int index = 0; index < utterances; ++index) {
      Recording& line = transcripts[index];
      line.id = "u" + std::to_string(index);
      // The last two words are never enrolled.
      for (int n = 0; n < 3; ++n) line.words.push_back(lexicon_.Spelling(1 + random.Below(8)));
      output += line.id + " " + Heard(line.words) + "\n";
    }
    Reporter silent;
    return EnrollOutput(Read(output), {}, transcripts,
                        {lexicon_, EstimateNgrams({}, {1, SpokenWords(lexicon_)}), {}},
                        std::move(heard_lexicon), silent);
  }

  static RecogniserOutput Read(const std::string& text) {
    return ReadRecogniserOutput({testing::TemporaryFolder().Write("heard", text)});
  }

 private:
  Lexicon lexicon_ =
      LexiconOf({"CAP K AE P", "TAP T AE P", "PEAK P IY K", "PAT P AE T", "SACK S AE K",
                 "PEEP P IY P", "KEEP K IY P", "SPEAK S P IY K", "KEY K IY", "TEA T IY"});
  Write write_;
};

std::string Corrected(const CorrectionProfile& profile, const std::string& heard, Remedy remedy) {
  Reporter silent;
  return Join(CorrectOutput(profile, PlantedSpeaker::Read("new " + heard), remedy, silent)[0].words,
              " ");
}

const PlantedSpeaker kInArpabet([](const std::string& phone) { return phone + " "; });

TEST(EnrollOutput, LearnsAPlantedHabitInAnyPhoneSet) {
  const PlantedSpeaker in_ipa(
      [](const std::string& phone) { return UsualIpa(phone) + (phone == "IY" ? "ː" : ""); });
  const PlantedSpeaker in_code([](const std::string& phone) { return "x" + phone + " "; });
  for (const PlantedSpeaker* speaker : {&kInArpabet, &in_ipa, &in_code}) {
    const OutputEnrolment enrolment = speaker->Enroll(25);
    const CorrectionProfile profile = CorrectionProfile::FromBytes(enrolment.profile.Bytes(), "x");
    const std::string heard = speaker->Heard({"KEY", "TEA", "CAP"});
    EXPECT_EQ(profile.best, kSpeaker) << heard;
    EXPECT_EQ(Corrected(profile, heard, kSpeaker), "KEY TEA CAP") << heard;
    EXPECT_NE(Corrected(profile, heard, kIdentity), "KEY TEA CAP") << heard;
    EXPECT_EQ(enrolment.fold_errors[kSpeaker].errors(), 0) << heard;
  }
}

TEST(EnrollOutput, TellsTheHabitsAndDoesNotDependOnThreads) {
  SetJobs(1);
  const OutputEnrolment enrolment = kInArpabet.Enroll(12);
  SetJobs(3);
  EXPECT_EQ(kInArpabet.Enroll(12).profile.Bytes(), enrolment.profile.Bytes());
  SetJobs(0);
  EXPECT_THAT(enrolment.summary, Contains(HasSubstr("T is heard as S")));
}

TEST(EnrollOutput, LeavesTheRecognisersWordsUntilTheEvidenceIsClear) {
  const PlantedSpeaker in_words([](const std::string& phone) { return phone; });
  const Lexicon words = LexiconOf({"TAEP T AE P", "SAEP S AE P", "PIYK P IY K", "PAES P AE S",
                                   "SAEK S AE K", "PIYP P IY P", "TIYP T IY P", "SPIYK S P IY K"});
  for (const int few : {1, 2}) EXPECT_EQ(in_words.Enroll(few, words).profile.best, kOwn);
  const CorrectionProfile profile = in_words.Enroll(12, words).profile;
  EXPECT_EQ(profile.best, kSpeaker);
  EXPECT_EQ(Corrected(profile, "Taep, paes.", kSpeaker), "CAP PAT");
  EXPECT_EQ(Corrected(profile, "Taep, paes.", kOwn), "TAEP PAES");
  EXPECT_EQ(Corrected(profile, "[noise]", kSpeaker), "");
}

TEST(CorrectionProfile, OfVersionOneStillCorrects) {
  const auto profile =
      CorrectionProfile::Load(testing::SourcePath("tests/outside/stored/version-1.profile"));
  EXPECT_EQ(profile.alphabet.units, Units::kIpa);
  EXPECT_EQ(profile.symbols.at(0), "<blank>");
  EXPECT_EQ(Corrected(profile, "ˈtæp tiː", profile.best), "CAP KEY");
  EXPECT_EQ(Corrected(profile, "ˈtæp tiː", kIdentity), "TAP TEA");
}

TEST(CorrectionProfile, IsRefusedIfItsPartsDoNotFit) {
  CorrectionProfile profile = kInArpabet.Enroll(2).profile;
  profile.best = kOwn;
  EXPECT_ERROR(CorrectionProfile::FromBytes(profile.Bytes(), "x"), "x: the file is damaged");
  profile.best = kSpeaker;
  profile.confusions[kGeneric].edits.inserted = DoubleMatrix(2, 2);
  EXPECT_ERROR(CorrectionProfile::FromBytes(profile.Bytes(), "x"),
               "not probabilities of its phones");
}

}  // namespace
}  // namespace meant
