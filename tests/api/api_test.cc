// The installed headers, through the shared library.
#include <cmath>
#include <filesystem>
#include <future>
#include <set>

#include "meant/base/files.h"
#include "meant/base/text.h"
#include "meant/confusions.h"
#include "meant/scoring.h"
#include "meant/speaker.h"
#include "support/messages.h"
#include "support/tones.h"

namespace meant::testing {
namespace {

using ::testing::Contains;
using ::testing::HasSubstr;

bool IsPrivate(const std::string& path) {
  using std::filesystem::perms;
  return std::filesystem::status(path).permissions() == (perms::owner_read | perms::owner_write);
}

struct Noting : ::testing::Test {
  TemporaryFolder folder;
  std::vector<std::string> notes;
  Listener listener{[this](const std::string& note) { notes.push_back(note); }, {}};
};

/// Four recordings of tones to enrol from, and a fifth to transcribe.
struct Speaker : Noting {
  Speaker() {
    for (int n = 0; n < 4; ++n) {
      folder.Write(std::to_string(n) + ".txt", Join(recordings[n].words, " "));
    }
    settings.model = SourcePath("tests/profile/stored/version-1.model");
    settings.lexicon = elsewhere.Write("lexicon.txt", "A A\nB B\nC C\n");
    settings.listener = listener;
  }

  TemporaryFolder elsewhere;
  std::vector<Recording> recordings = RecordTones(5, folder);
  std::string audio = recordings.back().audio.path;
  std::string said = Join(recordings.back().words, " ");
  EnrolmentSettings settings;
};

SpeakerProfile StoredProfile() {
  return SpeakerProfile::Load(SourcePath("tests/profile/stored/version-1.profile"));
}

TEST_F(Speaker, EnrolsSavesLoadsAndTranscribes) {
  LimitThreads(2);
  SpeakerProfile::Enroll(folder.Path(), settings).Save(elsewhere.Path("p"));
  EXPECT_THAT(notes, Contains(HasSubstr("from 4 of 4 recordings")));
  EXPECT_TRUE(IsPrivate(elsewhere.Path("p")));
  // The transcriber keeps alive what it needs of the profile.
  const SpeakerTranscriber transcriber(SpeakerProfile::Load(elsewhere.Path("p")));
  const Transcription plain = transcriber.Transcribe(audio);
  EXPECT_EQ(plain.text, said);
  EXPECT_TRUE(plain.words.empty() && plain.alternatives.empty());
}

TEST_F(Speaker, ExtendedKeepsTheEarlierRecordings) {
  const SpeakerProfile first = SpeakerProfile::Enroll(folder.Path(), settings);
  EXPECT_ERROR((void)first.Extended("", settings), "keeps its model");
  std::filesystem::copy(audio, elsewhere.Path("new.wav"));
  elsewhere.Write("new.txt", said);
  settings.model.clear();
  EXPECT_EQ(SpeakerTranscriber(first.Extended(elsewhere.Path(), settings)).Transcribe(audio).text,
            said);
  EXPECT_THAT(notes, Contains(HasSubstr("from 5 of 5 recordings")));
}

TEST_F(Speaker, SamplesGiveTheWordsAndTimesOfTheTones) {
  Audio sound = Resample(ReadAudio(audio), 44100);
  for (float& sample : sound.samples) sample /= 32768;
  const Transcription result = SpeakerTranscriber(StoredProfile(), {"mllr", true, 2})
                                   .Transcribe(sound.samples, sound.sample_rate);
  EXPECT_EQ(result.text, said);
  EXPECT_EQ(result.alternatives.at(0).text, said);
  ASSERT_EQ(result.words.size(), recordings.back().words.size());
  double seconds = 0.2;
  for (const Transcription::Word& word : result.words) {
    EXPECT_NEAR(word.start_seconds, seconds, 0.06);
    seconds += kToneFrames.at(OnePhoneWords().Find(word.text).value()) / 100;
    EXPECT_NEAR(word.end_seconds, seconds, 0.06);
  }
}

TEST_F(Speaker, ThreadsShareATranscriber) {
  for (const char* method : {"base", "mllr", "metamodel", "wfst", "best"}) {
    const SpeakerTranscriber transcriber(StoredProfile(), {method, true, 2});
    const auto transcribe = [&] { return transcriber.Transcribe(audio).text; };
    auto other = std::async(std::launch::async, transcribe);
    const std::string own = transcribe();
    EXPECT_EQ(other.get(), own) << method;
    EXPECT_EQ(transcribe(), own) << method;
  }
}

std::vector<float> SamplesOf(const std::string& path) {
  return Scaled(ReadAudio(path), 1 / kFullScale).samples;
}

TEST_F(Speaker, EnrolsFromMemoryAsFromFilesAndTellsItsProgress) {
  std::set<std::string> finished;
  settings.listener.on_progress = [&](const std::string& task, int done, int total) {
    if (done == total) finished.insert(task);
  };
  settings.threads = 1;
  Enrolment enrolment(settings);
  for (int n = 0; n < 4; ++n) {
    const std::string &path = recordings[n].audio.path, text = Join(recordings[n].words, " ");
    n == 0 ? enrolment.Add(path, text) : enrolment.Add(SamplesOf(path), 16000, text);
  }
  enrolment.Add(std::vector(800, NAN), 16000, "A");
  const auto result = [&](const SpeakerProfile& profile) {
    return SpeakerTranscriber(profile, {"best", true, 2}).Transcribe(audio);
  };
  const Transcription from_memory = result(enrolment.Fit());
  EXPECT_THAT(notes, Contains(HasSubstr("recording 5: the audio is damaged")));
  EXPECT_THAT(
      notes,
      Contains("enrolled from 4 of 5 recordings; word errors in cross-validation stayed at 0%"));
  EXPECT_EQ(finished.size(), 2);
  EXPECT_EQ(from_memory.text, said);
  EXPECT_EQ(from_memory.alternatives.at(0).probability,
            result(SpeakerProfile::Enroll(folder.Path(), settings)).alternatives.at(0).probability);
}

TEST_F(Speaker, ACancelledEnrolmentStopsAtItsNextStep) {
  std::optional<Enrolment> enrolment;
  int steps = 0;
  settings.threads = 1;
  settings.listener.on_progress = [&](auto&&...) {
    ++steps;
    enrolment->Cancel();
  };
  enrolment.emplace(settings).AddFolder(folder.Path());
  EXPECT_THROW(enrolment->Fit(), Cancelled);
  EXPECT_EQ(steps, 1);
}

TEST_F(Speaker, SessionsOnManyThreadsGiveTheFilesResultHoweverTheSamplesArrive) {
  const SpeakerTranscriber transcriber(StoredProfile(), {"mllr", true, 2});
  const std::vector<float> samples = SamplesOf(audio);
  const auto run = [&](std::size_t step) {
    Session session(transcriber, 16000);
    for (std::size_t at = 0; at < samples.size(); at += step) {
      session.Accept(&samples[at], std::min(step, samples.size() - at));
    }
    EXPECT_EQ(session.Partial().text, said);
    return session.Finish();
  };
  std::vector<std::future<Transcription>> results;
  for (const int step : {1, 333, 16000, 1 << 20})
    results.emplace_back(std::async(std::launch::async, run, step));
  const Transcription whole = transcriber.Transcribe(audio);
  for (auto& each : results) {
    const Transcription result = each.get();
    EXPECT_EQ(result.text, said);
    EXPECT_EQ(result.words.at(4).end_seconds, whole.words.at(4).end_seconds);
    EXPECT_EQ(result.alternatives.at(0).probability, whole.alternatives.at(0).probability);
  }
}

TEST_F(Speaker, ASessionHandsOverSentencesAtPausesUntilItIsCancelled) {
  const std::vector<float> samples =
      Scaled(Joined({ReadAudio(audio), Noisy(Zeros(1), 100)}), 1 / kFullScale).samples;
  TranscriptionSettings general;
  general.model = settings.model;
  for (const auto& transcriber : {SpeakerTranscriber(StoredProfile(), {"mllr"}),
                                  SpeakerTranscriber::WithoutProfile(general)}) {
    std::vector<std::string> sentences;
    Session session(transcriber, 16000, {0.5, [&](const Transcription& sentence) {
                                           sentences.push_back(sentence.text);
                                         }});
    for (int n = 1; n <= 2; ++n) {
      session.Accept(samples.data(), samples.size());
      EXPECT_EQ(sentences, std::vector(n, said));
    }
    EXPECT_EQ(session.Partial().text, "");
    session.Cancel();
    EXPECT_THROW(session.Accept(samples.data(), samples.size()), Cancelled);
    EXPECT_THROW(session.Finish(), Cancelled);
    EXPECT_EQ(transcriber.Transcribe(audio).text, said);
  }
}

TEST_F(Speaker, ManyFilesComeBackInOrderWithTheirFaults) {
  std::vector<std::string> results;
  SpeakerTranscriber(StoredProfile(), {"mllr"})
      .TranscribeAll({{audio}, {"absent.wav"}, {audio, "", 0, 0.15}},
                     [&](int /*index*/, const Transcription& result) {
                       results.push_back(result.text + result.fault);
                     });
  EXPECT_THAT(results, ::testing::ElementsAre(said, HasSubstr("absent.wav"), ""));
}

TEST_F(Speaker, BadInputIsNamed) {
  EXPECT_THROW(SpeakerProfile::Load(audio), std::runtime_error);
  EXPECT_ERROR(SpeakerProfile::Enroll(folder.Path("absent")), "absent");
  EXPECT_ERROR(SpeakerTranscriber(StoredProfile(), {"wsft"}), "no method \"wsft\"");
  EXPECT_ERROR(SpeakerTranscriber(StoredProfile(), {"best", false, -1}), "alternatives");
  const SpeakerTranscriber transcriber(StoredProfile());
  EXPECT_ERROR(transcriber.Transcribe(folder.Path("0.txt")), "0.txt");
  EXPECT_ERROR(transcriber.Transcribe(std::vector(800, NAN), 8000), "the samples: ");
  EXPECT_ERROR(transcriber.Transcribe(std::vector(800, 0.F), 0), "sample rate");
  EXPECT_EQ(transcriber.Transcribe(std::vector(8000, 0.F), 8000).text, "");
  EXPECT_EQ(transcriber.Transcribe({}, 8000).text, "");
  EXPECT_ERROR(Session(transcriber, 16), "sample rate");
  EXPECT_ERROR(Session(transcriber, 8000).Accept(std::vector(1, NAN).data(), 1), "the samples: ");
  EXPECT_ERROR(SpeakerTranscriber::WithoutProfile({"mllr"}), "needs a profile");
  settings.without = {"nothing"};
  EXPECT_ERROR(Enrolment{settings}, "no part \"nothing\"");
}

/// A speaker who says T for K, and S for T.
struct Confusions : Noting {
  std::vector<ConfusionExample> examples =
      std::vector<ConfusionExample>(10, {"K AE T IY", "T AE S IY"});
  std::string lexicon = folder.Write("lexicon.txt", "key K IY\ntea T IY\npea P IY\n");
};

TEST_F(Confusions, APlantedHabitIsLearntStoredAndCorrected) {
  const auto learnt = SpeakerConfusions::Learn(examples, {"", 0, "P"});
  EXPECT_GT(learnt.Probability("K", "T"), 0.7);
  double row = learnt.Probability("K", "");
  for (const char* heard : {"AE", "IY", "K", "P", "S", "T"}) row += learnt.Probability("K", heard);
  EXPECT_NEAR(row, 1, 1e-9);

  learnt.Save(folder.Path("c.txt"));
  learnt.SaveTransducer(folder.Path("C.fst"));
  EXPECT_TRUE(IsPrivate(folder.Path("c.txt")) && IsPrivate(folder.Path("C.fst")));
  const PhoneCorrector corrector(SpeakerConfusions::Load(folder.Path("c.txt")), lexicon);
  EXPECT_EQ(corrector.Correct("T IY\nS IY p iy"), "key tea pea");
  EXPECT_EQ(corrector.Correct(""), "");
  EXPECT_ERROR(corrector.Correct("T ZH"), "\"ZH\"");
}

TEST_F(Confusions, TheGrammarAndTheIndependentMatrixHaveTheirSay) {
  const auto learnt = SpeakerConfusions::Learn(examples, {"", 0, "P"});
  PhoneCorrectorSettings only_tea;
  only_tea.lm = folder.Write(
      "lm.arpa", "\\data\\\nngram 1=3\n\\1-grams:\n-99 <s>\n-0.3 </s>\n-0.3 tea\n\\end\\\n");
  EXPECT_EQ(PhoneCorrector(learnt, lexicon, only_tea).Correct("T IY"), "tea");

  learnt.Save(folder.Path("si.txt"));
  const auto mixed = SpeakerConfusions::Learn({{"K IY", "K IY"}}, {folder.Path("si.txt"), 1, ""});
  EXPECT_NEAR(mixed.Probability("K", "T"), learnt.Probability("K", "T"), 1e-9);
}

TEST_F(Confusions, BadInputIsNamed) {
  EXPECT_ERROR(SpeakerConfusions::Learn({}), "no example");
  EXPECT_ERROR(PhoneCorrector(SpeakerConfusions::Learn(examples), lexicon), "lexicon.txt:3");
}

using Scoring = Noting;

TEST_F(Scoring, CountsEachKindOfError) {
  WordErrorTally tally = ScoreSentence("The cat sat, on the mat.", "the hat sat the mat today");
  EXPECT_EQ((std::vector{tally.correct, tally.substitutions, tally.deletions, tally.insertions}),
            (std::vector{4, 1, 1, 1}));
  tally += ScoreFiles(folder.Write("ref", "a one two\nb three four\n"),
                      folder.Write("hyp", "a one two\n"), listener);
  EXPECT_EQ(tally.deletions, 3);
  EXPECT_EQ(tally.Percent(), 50);
  EXPECT_THAT(notes, Contains(HasSubstr("counted as deletions")));
}

}  // namespace
}  // namespace meant::testing
