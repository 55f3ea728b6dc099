#include <functional>

#include "meant/base/archive.h"
#include "meant/base/files.h"
#include "meant/language/prompts.h"
#include "meant/speaker/enroll.h"
#include "meant/speaker/phrase_templates.h"
#include "meant/speaker/steps.h"
#include "meant/train/train.h"
#include "support/acoustics.h"
#include "support/messages.h"
#include "support/tones.h"

namespace meant::testing {
namespace {

const Tuning kUsual{0.1F, 0, 1};

/// The right answer wins only if α is on the far side of `turning_point`.
Trial TurningAt(double turning_point) {
  const double sign = turning_point > kUsual.acoustic_scale ? 1 : -1;
  return {{1}, {{{2}, 0, sign * 100, 0, 0}, {{1}, 0, 0, 0, sign * 100 * turning_point}}};
}

TEST(Tune, KeepsTheUsualWeightsWithNoEvidenceOrLittle) {
  const Trial always_right{{1}, {{{1}, 0, 0, 0, 0}}}, never_right{{1}, {}};
  std::vector<Trial> little(40, never_right);
  little.push_back(TurningAt(0.15));
  for (const auto& trials : {std::vector<Trial>(), std::vector(50, always_right), little}) {
    const Tuning tuning = Tune(trials, kUsual).tuning;
    EXPECT_EQ(tuning.acoustic_scale, kUsual.acoustic_scale);
    EXPECT_EQ(tuning.word_penalty, kUsual.word_penalty);
    EXPECT_EQ(tuning.confusion_scale, kUsual.confusion_scale);
  }
}

TEST(Tune, FindsEachPlantedWeight) {
  const Tuned louder = Tune(std::vector(60, TurningAt(0.14)), kUsual);
  EXPECT_GT(louder.tuning.acoustic_scale, 0.14);
  EXPECT_EQ(louder.tuning.word_penalty, 0);
  EXPECT_EQ(louder.Total().correct, 60);
  EXPECT_LT(Tune(std::vector(60, TurningAt(0.07)), kUsual).tuning.acoustic_scale, 0.07);

  const Trial inserts{{1}, {{{1, 2}, 0, 0, 0, 0}, {{1}, 0, 0, 0, 1.5}}};
  EXPECT_GT(Tune(std::vector(60, inserts), kUsual).tuning.word_penalty, 1.5);
  const Trial overcorrects{{1}, {{{2}, 0, 0, 10, 0}, {{1}, 0, 0, 0, 12}}};
  EXPECT_GT(Tune(std::vector(60, overcorrects), kUsual).tuning.confusion_scale, 1.2);
}

TEST(Concatenate, JoinsLatticesEndToStart) {
  const Heard piece{{{0, 4, 9}, {{0, 1, 2, 0, 1, 10}, {0, 2, 4, 0, 9, 90}, {1, 2, 3, 0, 2, 20}}},
                    {2, 3}};
  const Heard whole = Concatenate({piece, {}, piece});
  const Path path = BestPath(whole.lattice, {});
  EXPECT_EQ(whole.lattice.frames, (std::vector{0, 4, 9, 13, 18}));
  EXPECT_EQ(whole.phones, (std::vector{2, 3, 2, 3}));
  EXPECT_EQ(path.SpeechPhones(), whole.phones);
  EXPECT_EQ(path.acoustic_cost, 60);
}

TEST(ChoosePrompts, PrefersSoundsThatAreNotYetCoveredAndNeverRepeats) {
  const std::vector<Sentence> phrases{{1, 2}, {3}, {1, 1}, {3}};
  const PromptChoice fresh = ChoosePrompts(phrases, {}, OnePhoneWords(), 2);
  EXPECT_EQ(fresh.chosen, (std::vector{0, 1}));
  EXPECT_EQ(fresh.covered_after, 3);
  const PromptChoice later = ChoosePrompts(phrases, {{1, 2}}, OnePhoneWords(), 9);
  EXPECT_EQ(later.chosen, (std::vector{1, 2}));
  EXPECT_EQ(later.covered_before, 2);
}

/// Word 1 and word 2 have a take each, and word 3 has none.
struct Templates : ::testing::Test {
  Templates() {
    templates.Add({1}, RandomMatrix(30, 8, random));
    templates.Add({2}, take);
  }

  /// The words' order after hearing the take of word 2 at half its speed. Each starts 1 dearer.
  std::vector<Word> Reranked(const std::vector<Word>& words) const {
    Matrix slow(2 * take.rows(), take.cols());
    for (int t = 0; t < slow.rows(); ++t) std::copy_n(take.Row(t / 2), take.cols(), slow.Row(t));
    std::vector<Correction> answers;
    answers.reserve(words.size());
    for (const Word word : words) answers.push_back({{word}, 1.0 * Size(answers)});
    templates.Rescore(slow, 0.1F, answers);
    std::vector<Word> order;
    order.reserve(answers.size());
    for (const Correction& answer : answers) order.push_back(answer.words[0]);
    return order;
  }

  Random random{4};
  Matrix take = RandomMatrix(24, 8, random);
  PhraseTemplates templates{Matrix()};
};

TEST_F(Templates, PreferTheWordWhoseTakeWasRepeated) {
  EXPECT_EQ(Reranked({1, 3, 2}), (std::vector{2, 1, 3}));
  EXPECT_EQ(Reranked({2, 1, 3}), (std::vector{2, 3, 1}));
}

TEST_F(Templates, NeverOverruleAWordWithNoTakeNorRaiseADistantAnswer) {
  EXPECT_EQ(Reranked({3, 1, 2}), (std::vector{3, 1, 2}));
  EXPECT_EQ(Reranked({1, 3, 4, 5, 6, 2}), (std::vector{1, 3, 4, 5, 6, 2}));
}

/// Trained and enrolled on tones, then given every optional part.
struct Stored : ::testing::Test {
  Stored() {
    Reporter silent;
    TrainOptions options;
    options.gaussians = 14;
    profile.model = Train(recordings, OnePhoneWords(), options, silent);
    const std::vector few(recordings.begin(), recordings.begin() + 2);
    profile = Enroll(profile, {OnePhoneWords(), {}, {"A", "B", "C"}}, few, {}, silent);
    Model& model = profile.model;
    Random random(1);
    model.adaptive_gmms = model.gmms;
    model.gender_means = {model.gmms.means, model.gmms.means};
    model.network = profile.personal.network =
        RandomNetwork(model.front_end.dimension(), {2, 3}, 4, model.hmms.num_pdfs(), random);
  }

  TemporaryFolder folder;
  std::vector<Recording> recordings = RecordTones(12, folder);
  Profile profile;
};

TEST_F(Stored, FilesOfVersionOneOpenWholeAndTranscribe) {
  const std::string stem = SourcePath("tests/speaker/stored/version-1");
  const Profile old = Profile::Load(stem + ".profile");
  EXPECT_TRUE(old.Bytes() == ReadFile(stem + ".profile"));
  EXPECT_TRUE(Model::Load(stem + ".model").Bytes() == old.model.Bytes());
  for (const Method method : {Method::kBase, Method::kMllr, Method::kMetamodel, Method::kWfst}) {
    const Transcript transcript =
        Transcribe(recordings.back().audio, old, *MakeRecogniser(old, method));
    EXPECT_EQ(old.lexicon.Spellings(transcript.words), recordings.back().words) << NameOf(method);
  }
}

TEST_F(Stored, AModelOfVersionTwoOpensWholeAndEnrols) {
  const std::string path = SourcePath("tests/speaker/stored/version-2.model");
  Profile start;
  start.model = Model::Load(path);
  EXPECT_EQ(start.model.front_end.analysis, Analysis::kPlp);
  EXPECT_TRUE(start.model.Bytes() == ReadFile(path));
  Reporter silent;
  const Profile enrolled =
      Enroll(start, {OnePhoneWords(), {}, {"A", "B", "C"}}, {recordings[0]}, {}, silent);
  const Transcript transcript =
      Transcribe(recordings.back().audio, enrolled, *MakeRecogniser(enrolled, Method::kBase));
  EXPECT_EQ(enrolled.lexicon.Spellings(transcript.words), recordings.back().words);
}

TEST_F(Stored, ModelsAndProfilesComeBackAsTheyWere) {
  const Model model = Model::FromBytes(profile.model.Bytes(), "m");
  EXPECT_EQ(model.gmms.means, profile.model.gmms.means);
  EXPECT_TRUE(model.Bytes() == profile.model.Bytes());
  profile.Save(folder.Path("p"));
  const Profile loaded = Profile::Load(folder.Path("p"));
  EXPECT_TRUE(loaded.Bytes() == profile.Bytes());
  for (const Method method : kMethods) {
    const auto transcribe = [&](const Profile& with) {
      return Transcribe(recordings.back().audio, with, *MakeRecogniser(with, method), {true, 3});
    };
    const Transcript before = transcribe(profile), after = transcribe(loaded);
    EXPECT_EQ(after.words, before.words);
    EXPECT_EQ(after.alternatives.at(0).probability, before.alternatives.at(0).probability);
    if (method == Method::kMllr) {
      EXPECT_EQ(loaded.lexicon.Spellings(after.words), recordings.back().words);
    }
  }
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
  EXPECT_ERROR(Profile::FromBytes(profile.model.Bytes(), "m"), "model");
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
    Model model = profile.model;
    changes[n](model);
    EXPECT_ERROR(Model::FromBytes(model.Bytes(), "m"), "damaged");
  }
}

}  // namespace
}  // namespace meant::testing
