#include <gmock/gmock.h>

#include <functional>

#include "meant/base/parallel.h"
#include "meant/base/random.h"
#include "meant/base/text.h"
#include "meant/enrol/enroll_output.h"
#include "meant/import/correct_output.h"
#include "meant/import/output_files.h"
#include "meant/language/ipa.h"
#include "meant/language/ngram_estimate.h"
#include "support/files.h"
#include "support/lexicons.h"
#include "support/messages.h"

namespace meant {
namespace {

using ::testing::Contains;
using ::testing::HasSubstr;
using testing::LexiconOf;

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

  EnrolledOutput Enroll(int utterances, std::optional<Lexicon> heard_lexicon = {}) const {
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
    return meant::Enroll(Read(output), {}, transcripts,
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
    const EnrolledOutput enrolment = speaker->Enroll(25);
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
  const EnrolledOutput enrolment = kInArpabet.Enroll(12);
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
      CorrectionProfile::Load(testing::SourcePath("tests/import/stored/version-1.profile"));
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
