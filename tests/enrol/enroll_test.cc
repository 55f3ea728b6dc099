#include <functional>

#include "meant/base/archive.h"
#include "meant/base/files.h"
#include "meant/base/text.h"
#include "meant/enrol/enroll.h"
#include "meant/hmm/train/train.h"
#include "meant/profile/default_weights.h"
#include "meant/session/batch.h"
#include "meant/session/methods.h"
#include "support/acoustics.h"
#include "support/environment.h"
#include "support/messages.h"
#include "support/tones.h"
#include "support/whisper.h"

namespace meant::testing {
namespace {

Profile Start(Model model) {
  Profile start;
  start.hmms = HmmSystem{std::move(model)};
  return start;
}

const HmmSystem& HmmsOf(const Profile& profile) { return profile.Hmms("this test"); }

/// Trained and enrolled on tones, then given every optional part.
struct Stored : ::testing::Test {
  Stored() {
    Reporter silent;
    TrainOptions options;
    options.gaussians = 14;
    profile = Start(Train(recordings, OnePhoneWords(), options, silent));
    const std::vector few(recordings.begin(), recordings.begin() + 2);
    profile = Enroll(profile, {OnePhoneWords(), {}, {"A", "B", "C"}}, few, {}, silent);
    HmmSystem& hmms = profile.hmms.value();
    Model& model = hmms.model;
    Random random(1);
    model.adaptive_gmms = model.gmms;
    model.gender_means = {model.gmms.means, model.gmms.means};
    model.network = hmms.personal.network =
        RandomNetwork(model.front_end.dimension(), {2, 3}, 4, model.hmms.num_pdfs(), random);
  }

  Transcription TranscribeLast(const Profile& with, Method method) const {
    return Transcribe(recordings.back().audio, MakePipeline(with, method, {}), {{true, 3}});
  }

  TemporaryFolder folder;
  std::vector<Recording> recordings = RecordTones(12, folder);
  std::string said = Join(recordings.back().words, " ");
  Profile profile;
};

TEST_F(Stored, FilesOfVersionOneOpenWholeAndTranscribe) {
  const std::string stem = SourcePath("tests/profile/stored/version-1");
  const Profile old = Profile::Load(stem + ".profile");
  // Nothing is lost when it is stored anew.
  const Profile again = Profile::FromBytes(old.Bytes(), "p");
  ASSERT_EQ(again.takes.size(), 2);
  EXPECT_EQ(HmmsOf(again).takes[1].cepstra, HmmsOf(old).takes[1].cepstra);
  EXPECT_EQ(again.takes[1].recording.words, old.lexicon.Spellings(HmmsOf(old).takes[1].words));
  EXPECT_EQ(HmmsOf(again).methods.at(Method::kPersonal).errors.reference_length(), 10);
  EXPECT_TRUE(Model::Load(stem + ".model").Bytes() == HmmsOf(old).model.Bytes());
  for (const Method method : kMethods) {
    if (NeedsPretrained(method)) continue;
    EXPECT_EQ(TranscribeLast(old, method).text, said) << NameOf(method);
  }
}

TEST_F(Stored, AModelOfVersionTwoOpensWholeAndEnrols) {
  const std::string path = SourcePath("tests/profile/stored/version-2.model");
  const Profile start = Start(Model::Load(path));
  EXPECT_EQ(HmmsOf(start).model.front_end.analysis, Analysis::kPlp);
  Reporter silent;
  const Profile enrolled =
      Enroll(start, {OnePhoneWords(), {}, {"A", "B", "C"}}, {recordings[0]}, {}, silent);
  EXPECT_EQ(TranscribeLast(enrolled, Method::kBase).text, said);
}

TEST_F(Stored, AProfileOfVersionTwoOpensWholeAndTranscribes) {
  ScopedEnvironment environment;
  environment.MoveHome(folder.Path("home"));
  Profile old = Profile::Load(SourcePath("tests/profile/stored/version-2.profile"));
  ASSERT_EQ(old.pretrained.size(), 1);
  AdaptedModel& whisper = old.pretrained[0];
  EXPECT_EQ(whisper.source.name(), "tests/random");
  EXPECT_EQ(whisper.adapter.lora.layers.size(), 12);
  ASSERT_EQ(whisper.halves.size(), 2);
  EXPECT_THAT(whisper.halves[1].takes, ::testing::ElementsAre(old.takes.at(1).checksum));
  EXPECT_THAT(old.biasing.words, ::testing::ElementsAre("C"));
  EXPECT_EQ(old.pretrained_errors.at(Method::kTuned).reference_length(), 10);
  EXPECT_EQ(old.estimate().words, 10);
  EXPECT_THAT(old.rescoring.offsets, ::testing::Each(0));
  EXPECT_THAT(old.estimate().calibration.offsets.word, ::testing::Each(0));
  EXPECT_EQ(old.voice.value().pause_seconds, Voice::kShortestPause);
  EXPECT_EQ(TranscribeLast(old, Method::kMllr).text, said);
  EXPECT_ERROR(TranscribeLast(old, Method::kTuned), "meant fetch tests/random");

  // The model is random, so only the HMMs and the grammar can find the words.
  RandomCheckpoint().Write(folder.Path("whisper"));
  whisper.source = FindPretrained(folder.Path("whisper"));
  old.rescoring.offsets = {0, 0, 50, 0, 0};
  EXPECT_EQ(TranscribeLast(old, Method::kBest).text, said);
}

TEST(StoredProfile, OfVersionThreeOpensWhole) {
  const std::string bytes = ReadFile(SourcePath("tests/profile/stored/version-3.profile"));
  const Profile stored = Profile::FromBytes(bytes, "p");
  EXPECT_TRUE(stored.Bytes() == bytes);
  EXPECT_THAT(ModelTypesOf(stored.pretrained), ::testing::ElementsAre("whisper", "parakeet_tdt"));
  EXPECT_EQ(stored.pretrained[1].halves.at(1).lora.layers.size(), 16);
  EXPECT_EQ(stored.rescoring.held_out.at(1).half, 1);
  EXPECT_EQ(stored.Hmms("this test").attempts.size(), 2);
  EXPECT_EQ(stored.LearntTakes().size(), 2);
  EXPECT_TRUE(stored.takes.at(1).is_confirmed);
  EXPECT_EQ(stored.takes.at(1).heard.at(1).size(), 2);
  EXPECT_EQ(stored.history.tries.at(0).errors.substitutions, 1);
  EXPECT_EQ(stored.rescoring.memory.size(), 1);
}

TEST(StoredTrainingStates, OfVersionOneOpen) {
  int step = 0;
  TrainingStates(SourcePath("tests/profile/stored")).Read("version-1.state", [&](BinaryReader& in) {
    step = in.Int();
  });
  EXPECT_EQ(step, 7);
}

TEST_F(Stored, AProfileWithNoHmmsIsStoredAndNamesWhatNeedsThem) {
  ScopedEnvironment environment;
  environment.MoveHome(folder.Path("home"));
  RandomCheckpoint().Write(folder.Path("whisper"));
  profile.SetPretrained(ChooseModels(SourcePath("tests/pretrained/parakeet/stored/model") + ',' +
                                     folder.Path("whisper")));
  profile.hmms.reset();
  Reporter silent;
  const Profile enrolled = Enroll(profile, profile.language(), {}, {}, silent);
  const Profile loaded = Profile::FromBytes(enrolled.Bytes(), "p");
  EXPECT_EQ(loaded.LearntTakes().size(), 2);
  EXPECT_EQ(loaded.ErrorsOf(Method::kBest).value().reference_length(), 10);
  EXPECT_EQ(TranscribeLast(loaded, Method::kBest).confidence,
            TranscribeLast(enrolled, Method::kBest).confidence);
  EXPECT_ERROR(TranscribeLast(loaded, Method::kMllr), "the method mllr needs the HMMs");
}

TEST(DefaultWeights, AreWrittenAsTheyWereReadAndAFaultIsNamed) {
  const std::string path = SourcePath("models/weights.json"), text = ReadFile(path);
  EXPECT_EQ(DefaultWeights::Load(path).Json(), text);
  const TemporaryFolder folder;
  EXPECT_ERROR(DefaultWeights::Load(folder.Write("w", ReplaceAll(text, "hmms", "hums"))), "hmms");
  EXPECT_ERROR(DefaultWeights::Load(folder.Write("w", text.substr(0, 30))), "w:3: not JSON");
}

TEST_F(Stored, ModelsAndProfilesComeBackAsTheyWere) {
  const Model model = Model::FromBytes(HmmsOf(profile).model.Bytes(), "m");
  EXPECT_EQ(model.gmms.means, HmmsOf(profile).model.gmms.means);
  EXPECT_TRUE(model.Bytes() == HmmsOf(profile).model.Bytes());
  profile.Save(folder.Path("p"));
  const Profile loaded = Profile::Load(folder.Path("p"));
  EXPECT_TRUE(loaded.Bytes() == profile.Bytes());
  for (const Method method : kMethods) {
    if (NeedsPretrained(method)) continue;
    const Transcription before = TranscribeLast(profile, method),
                        after = TranscribeLast(loaded, method);
    EXPECT_EQ(after.text, before.text);
    EXPECT_EQ(after.alternatives.at(0).probability, before.alternatives.at(0).probability);
    EXPECT_EQ(after.confidence, before.confidence);
    if (method == Method::kMllr || method == Method::kBest) {
      EXPECT_EQ(after.text, said);
    }
  }
}

TEST_F(Stored, ARecordingThatTheHmmsCannotLearnFromIsKeptAllTheSame) {
  recordings.resize(3);
  recordings[1].words = std::vector<std::string>(200, "A");
  recordings[2].audio.path = folder.Write("broken.wav", "not audio");
  const Profile start = Start(HmmsOf(profile).model);
  Reporter silent;
  const Profile enrolled = Profile::FromBytes(
      Enroll(start, {OnePhoneWords(), {}, {}}, recordings, {}, silent).Bytes(), "p");
  ASSERT_EQ(enrolled.takes.size(), 2);
  ASSERT_EQ(enrolled.LearntTakes().size(), 1);
  EXPECT_EQ(enrolled.LearntTakes()[0]->file, recordings[0].audio.path);
  EXPECT_EQ(enrolled.takes[0].file, recordings[1].audio.path);
  EXPECT_EQ(enrolled.takes[0].recording.words, recordings[1].words);
}

TEST_F(Stored, DamagedNewerAndMistakenFilesAreRefusedAsSuch) {
  const std::string bytes = profile.Bytes();
  for (std::size_t place = 40; place < bytes.size(); place += bytes.size() / 100) {
    EXPECT_ERROR(Profile::FromBytes(bytes.substr(0, place), "p"), "damaged");
    std::string changed = bytes;
    changed[place] ^= 4;
    EXPECT_ERROR(Profile::FromBytes(changed, "p"), "damaged");
  }
  EXPECT_ERROR(Model::FromBytes(bytes, "p"), "profile");
  EXPECT_ERROR(Profile::FromBytes(HmmsOf(profile).model.Bytes(), "m"), "model");
  EXPECT_ERROR(Model::FromBytes(ArchiveWriter("model", Model::kFormatVersion + 1).Bytes(), "m"),
               "newer");
  EXPECT_ERROR(
      Profile::FromBytes(ArchiveWriter("profile", Profile::kFormatVersion + 1).Bytes(), "p"),
      "newer");
}

TEST_F(Stored, PartsThatDoNotFitAreRefusedDespiteARightChecksum) {
  const std::vector<std::function<void(Model&)>> changes{
      [](Model& model) { model.gmms.variances(1, 1) = 0; },
      [](Model& model) { model.gmms.variances(1, 1) = HUGE_VALF; },
      [](Model& model) { model.gmms.means(1, 1) = -HUGE_VALF; },
      [](Model& model) { model.gmms.weights[1] = HUGE_VALF; },
      [](Model& model) { model.gmms.firsts[1] = 0; },
      [](Model& model) { model.hmms.stay_probabilities[0] = 1; },
      [](Model& model) { model.hmms.tree.nodes[4].index = 99; },
      [](Model& model) {
        model.hmms.tree.nodes[4] = {ContextTree::kAskLeft, 0, 4};
      },
      [](Model& model) { model.front_end.projection = Matrix(5, 13); },
      [](Model& model) { model.network.value().layers[1].window = 1; },
      [](Model& model) { model.network.value().layers[1].biases[0] = NAN; },
      [](Model& model) { model.phone_bigram = Matrix(2, 2); }};
  for (int n = 0; n < Size(changes); ++n) {
    SCOPED_TRACE(n);
    Model model = HmmsOf(profile).model;
    changes[n](model);
    EXPECT_ERROR(Model::FromBytes(model.Bytes(), "m"), "damaged");
  }
}

}  // namespace
}  // namespace meant::testing
