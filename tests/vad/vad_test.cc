#include "meant/vad/voice.h"

#include <gmock/gmock.h>

#include "meant/audio/biquad.h"
#include "meant/audio/perturbation.h"
#include "meant/audio/speak.h"
#include "meant/base/files.h"
#include "meant/gmm/mixture.h"
#include "meant/hmm/default_models.h"
#include "meant/vad/vad.h"
#include "support/files.h"
#include "support/signals.h"

namespace meant {
namespace {

using testing::Noisy;
using testing::Scaled;
using testing::Tone;
using testing::Zeros;

Audio Said(const std::string& text) { return Resample(Synthesise(text, "en"), 16000); }

double Power(const std::vector<float>& samples) {
  return Dot(samples.data(), samples.data(), Size(samples)) / static_cast<double>(samples.size());
}

TEST(Biquad, HasButterworthsGain) {
  for (const double hz : {250.0, 1000.0, 4000.0}) {
    Audio low = Tone(1, hz, 1), high = low;
    Biquad::LowPass(1000 / 16000.0, M_SQRT1_2).Filter(low.samples);
    Biquad::HighPass(1000 / 16000.0, M_SQRT1_2).Filter(high.samples);
    const double ratio = std::pow(std::tan(M_PI * hz / 16000) / std::tan(M_PI / 16), 4);
    EXPECT_NEAR(2 * Power(testing::Middle(low)), 1 / (1 + ratio), 2e-3);
    EXPECT_NEAR(2 * Power(testing::Middle(high)), ratio / (1 + ratio), 2e-3);
  }
}

TEST(VadFeatures, FindAPlantedPitchAndIgnoreGain) {
  Audio buzz = Zeros(0.5, 8000);
  for (int i = 0; i < Size(buzz.samples); i += 40) buzz.samples[i] = 9000;
  buzz = Noisy(buzz, 5);
  const VadFeatures features(buzz);
  EXPECT_TRUE(features.IsVoiced(25));
  EXPECT_NEAR(features.rows(25, VadFeatures::kPitch), 2 * std::log(50.0 / 40), 0.06);
  EXPECT_LT(testing::LargestDifference(VadFeatures(Scaled(buzz, 0.01F)).rows, features.rows), 0.02);
}

TEST(FitMixture, RecoversPlantedClusters) {
  Random random(1);
  Matrix frames(2000, 1);
  for (int t = 0; t < 2000; ++t) frames(t, 0) = (t < 1400 ? -4.0F : 6.0F) + random.Normal();
  const GmmSet mixture = FitMixture(frames, 2);
  EXPECT_NEAR(mixture.means(0, 0), -4, 0.15);
  EXPECT_NEAR(mixture.means(1, 0), 6, 0.15);
  EXPECT_NEAR(mixture.weights[0], 0.7, 0.01);
}

struct Finding : ::testing::Test {
  static const std::vector<Audio>& Takes() {
    static const auto takes = [] {
      std::vector<std::string> texts = EverydayPrompts();
      texts.resize(20);
      return MapEach(texts, [](const std::string& text) { return Noisy(Said(text), 10); });
    }();
    return takes;
  }
  static const std::shared_ptr<const Voice>& Learnt() {
    static const auto voice =
        std::make_shared<const Voice>(Voice::Learn(GeneralVadModel(), Takes(), FrontEnd()));
    return voice;
  }
  /// The seconds of each stretch that is surely speech.
  static std::vector<double> Found(const Audio& audio) {
    std::vector<double> seconds;
    for (const Speech& speech : Vad(Learnt()).Find({Noisy(audio, 10)}, 1).stretches) {
      if (!speech.empty()) seconds.push_back(speech.seconds());
    }
    return seconds;
  }
  static auto About(double seconds) { return ::testing::DoubleNear(seconds, 0.35); }

  Audio words = Said("water the flowers");
  double alone = Found(words).at(0);
};

TEST_F(Finding, LeavesCleanSpeechAsItIs) {
  const Piece piece{Noisy(testing::Joined({Zeros(1), words, Zeros(1)}), 10)};
  EXPECT_EQ(Vad(Learnt()).Find(piece, 1).stretches.at(0).audio.samples,
            Trimmed(piece).audio.samples);
}

TEST_F(Finding, DropsOtherSoundsAloneAndBesideSpeech) {
  for (const Audio& sound : {Tone(0.8, 880, 6000), Noisy(Zeros(0.8), 3000)}) {
    EXPECT_THAT(Found(testing::Joined({Zeros(0.5), sound, Zeros(0.5)})), ::testing::IsEmpty());
    EXPECT_THAT(Found(testing::Joined({sound, Zeros(0.3), words})),
                ::testing::ElementsAre(About(alone)));
  }
  EXPECT_THAT(Found(Zeros(0)), ::testing::IsEmpty());
}

TEST_F(Finding, KeepsWhatItMutesForTheRecogniserToJudge) {
  const Vad vad(Learnt());
  const Audio hiss = Noisy(Zeros(0.8), 3000);
  const Piece alone_piece{Noisy(testing::Joined({Zeros(0.5), hiss, Zeros(0.5)}), 10)};
  const Piece beside{Noisy(testing::Joined({hiss, Zeros(0.3), words}), 10)};
  for (const Piece& piece : {alone_piece, beside}) {
    const Speech speech = vad.Find(piece, 1).stretches.at(0);
    ASSERT_TRUE(speech.unmuted);
    EXPECT_EQ(speech.unmuted->audio.samples, Trimmed(piece).audio.samples);
  }
  EXPECT_FALSE(vad.Find({Noisy(words, 10)}, 1).stretches.at(0).unmuted);
}

TEST_F(Finding, PartsSpeechAtALongPauseOnly) {
  EXPECT_EQ(Found(testing::Joined({words, Zeros(2), Said("good night")})).size(), 2);
  EXPECT_EQ(Found(testing::Joined({words, Said("good night")})).size(), 1);
}

TEST_F(Finding, KeepsTheSpeakerWhenQuietButNotAnotherVoice) {
  const Audio other = Scaled(
      Resample(Synthesise("we all went down to the river on Monday morning", "en-gb+f3"), 16000),
      0.05F);
  EXPECT_THAT(Found(testing::Joined({other, words, other})), ::testing::ElementsAre(About(alone)));
  EXPECT_TRUE(Vad(Learnt()).Find({Noisy(other, 1)}, 1).is_another_voice);
  EXPECT_EQ(Found(Scaled(words, 0.08F)).size(), 1);
}

TEST_F(Finding, NoticesOverload) {
  Perturbation loud;
  loud.overload_db = 15;
  Random random(1);
  const Vad vad(Learnt());
  EXPECT_TRUE(vad.Find({loud.Apply(words, random)}, 1).stretches.at(0).is_overloaded);
  EXPECT_FALSE(vad.Find({words}, 1).stretches.at(0).is_overloaded);
}

TEST_F(Finding, UndoesMostOfAMicrophoneThatItWasNotShown) {
  Perturbation thin;
  thin.low_hz = 430;
  thin.steepness = 2;
  thin.tilt_db = 6;
  Random random(1);
  const Matrix clean = FrontEnd().Cepstra(Noisy(words, 10));
  Matrix altered = FrontEnd().Cepstra(thin.Apply(Noisy(words, 10), random)), same = clean;
  const auto distance = [&] {
    std::vector<float> differences;
    for (std::size_t i = 0; i < clean.size(); ++i)
      differences.push_back(altered.data()[i] - clean.data()[i]);
    return Power(differences);
  };
  const double before = distance();
  EXPECT_TRUE(Learnt()->channels.Restore(altered));
  EXPECT_LT(distance(), before / 3);
  EXPECT_FALSE(Learnt()->channels.Restore(same));
  EXPECT_EQ(same, clean);
}

TEST_F(Finding, TheSpeakerIsToldFromOtherVoicesAfterStoring) {
  BinaryWriter out;
  SpeakerModel::Learn(GeneralBackgroundModel(), Takes())->Write(out);
  const SpeakerModel speaker = SpeakerModel::Read(BinaryReader(out.bytes(), "p"));
  const auto talker_of = [&](const char* voice) {
    return speaker.Identify(
        Noisy(Synthesise("A zebra has strayed onto the motorway.", "en", voice), 10));
  };
  EXPECT_EQ(talker_of("slt"), Talker::kSpeaker);
  EXPECT_EQ(talker_of("rms"), Talker::kOther);
  EXPECT_EQ(talker_of("awb"), Talker::kOther);
  EXPECT_EQ(speaker.Identify({{}, 16000}), Talker::kUnknown);
}

TEST_F(Finding, ATickIsGivenToNoRecogniser) {
  Audio room = Noisy(Zeros(2), 10);
  Random random(1);
  for (int n = 0; n < 1600; ++n)
    room.samples[16000 + n] += 300 * random.Normal() * std::pow(0.994F, n);
  ASSERT_TRUE(HasSpeech(room));
  EXPECT_TRUE(Vad(Learnt()).Find({room}, 1).stretches.empty());
}

TEST(BackgroundModel, OfVersionOneOpensWhole) {
  const std::string bytes = ReadFile(testing::SourcePath("tests/vad/stored/version-1.background"));
  EXPECT_TRUE(BackgroundModel::FromBytes(bytes, "b").Bytes() == bytes);
}

TEST(VadModel, OfVersionOneOpensWhole) {
  const std::string bytes = ReadFile(testing::SourcePath("tests/vad/stored/version-1.detector"));
  EXPECT_TRUE(VadModel::FromBytes(bytes, "d").Bytes() == bytes);
}

}  // namespace
}  // namespace meant
