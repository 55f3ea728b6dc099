#include <algorithm>

#include "meant/audio/activity.h"
#include "meant/audio/endpoints.h"
#include "meant/audio/splitter.h"
#include "meant/base/text_reader.h"
#include "support/files.h"
#include "support/messages.h"
#include "support/signals.h"

namespace meant {
namespace {

using testing::Joined;
using testing::LargestDifference;
using testing::Middle;
using testing::Noisy;
using testing::Scaled;
using testing::Tone;
using testing::Zeros;

Audio Word(double amplitude = 3000) { return Tone(0.5, 700, amplitude); }

TEST(Resample, GivesTheSameToneAtTheNewRateAndTime) {
  for (const int rate : {8000, 22050, 44100}) {
    const Audio audio = Resample(Tone(1, 440, 8000, rate), 16000);
    EXPECT_EQ(audio.sample_rate, 16000);
    EXPECT_LT(LargestDifference(Middle(audio), Middle(Tone(1, 440, 8000))), 2) << rate;
  }
  EXPECT_EQ(Resample(Word(), 16000).samples, Word().samples);
}

TEST(Resample, DoesNotAlias) {
  EXPECT_LT(LargestDifference(Middle(Resample(Tone(1, 5000, 8000), 8000)), Middle(Zeros(1, 8000))),
            1);
}

TEST(IsTelephoneBand, GoesByContent) {
  const Audio wide = Joined({Noisy(Zeros(0.5), 3), Noisy(Word(), 300)});
  const Audio narrow = Resample(wide, 8000);
  EXPECT_TRUE(IsTelephoneBand(narrow));
  for (const int rate : {16000, 48000}) {
    EXPECT_FALSE(IsTelephoneBand(Resample(wide, rate)));
    EXPECT_TRUE(IsTelephoneBand(Resample(narrow, rate)));
  }
  EXPECT_TRUE(IsTelephoneBand(Noisy(Scaled(Resample(narrow, 16000), 0.1F), 0.5F))) << "dithered";
  EXPECT_FALSE(IsTelephoneBand(Zeros(1)));
}

TEST(TrimSilences, UndoesPaddingExactly) {
  const Audio clean = Noisy(Joined({Zeros(0.2), Word(), Zeros(0.2)}), 10);
  TimeMap times;
  EXPECT_EQ(TrimSilences(Joined({Zeros(3), clean, Zeros(3)}), &times).samples,
            TrimSilences(clean).samples);
  EXPECT_DOUBLE_EQ(times.ToOriginal(0.2), 3.2);
}

TEST(TrimSilences, ShortensPausesAndTellsWhereTheWordsWere) {
  for (const float noise : {10.0F, 0.0F}) {
    const Audio word = Noisy(Joined({Zeros(0.1), Word(), Zeros(0.1)}), 10);
    const Audio pause = noise > 0 ? Noisy(Zeros(4), noise) : Zeros(4);
    TimeMap times;
    const Audio trimmed = TrimSilences(Joined({pause, word, pause, word, pause}), &times);
    EXPECT_LT(trimmed.seconds(), 2.4);
    EXPECT_TRUE(FindDigitalSilences(trimmed.samples, 16000).empty());
    const auto loud = [](float sample) { return std::abs(sample) > 500; };
    const std::vector<float>& x = trimmed.samples;
    const double start = static_cast<double>(std::find_if(x.begin(), x.end(), loud) - x.begin());
    const double end = static_cast<double>(x.rend() - std::find_if(x.rbegin(), x.rend(), loud));
    EXPECT_NEAR(times.ToOriginal(start / 16000), 4.1, 1e-3);
    EXPECT_NEAR(times.ToOriginal(end / 16000), 9.3, 1e-3);
  }
}

TEST(TrimSilences, KeepsASoundBarelyOverTheNoiseBesideALoudOne) {
  const Audio weak = Tone(2, 700, 25);  // 5 dB over the noise, and 58 dB under the loud word
  const Audio audio = Noisy(Joined({Zeros(2), Word(20000), Zeros(2), weak, Zeros(2)}), 10);
  EXPECT_NEAR(TrimSilences(audio).seconds(), 0.5 + 2 + 4 * 0.3, 0.1);
}

TEST(TrimSilences, KeepsASustainedSoundWhole) {
  EXPECT_EQ(TrimSilences(Noisy(Tone(3, 200, 50), 1)).seconds(), 3);
}

TEST(TrimSilences, IgnoresGainAndOffset) {
  const Audio word = Noisy(Joined({Zeros(1), Word()}), 10);
  const Audio audio = Joined({Zeros(1), word, Zeros(1), word});
  for (const float gain : {0.01F, 10.0F}) {
    const Audio trimmed = TrimSilences(Scaled(audio, gain, 300));
    EXPECT_LT(LargestDifference(Scaled(trimmed, 1 / gain).samples, TrimSilences(audio).samples),
              0.1);
  }
}

TEST(TrimSilences, TakesNothingAndNextToNothing) {
  EXPECT_TRUE(TrimSilences(Audio()).samples.empty());
  EXPECT_TRUE(TrimSilences(Scaled(Zeros(1), 1, 99)).samples.empty());
  for (const double seconds : {0.001, 0.01, 0.02}) {
    EXPECT_EQ(TrimSilences(Noisy(Zeros(seconds), 5)).seconds(), seconds);
  }
}

TEST(HasSpeech, IsFalseForZerosNoiseHumAndClicks) {
  EXPECT_FALSE(HasSpeech(Audio()));
  EXPECT_FALSE(HasSpeech(Zeros(2)));
  for (const int rate : {8000, 16000, 44100}) {
    Audio noise = Noisy(Zeros(20, rate), 300);
    EXPECT_FALSE(HasSpeech(Joined({Zeros(1, rate), noise, Zeros(1, rate)}))) << rate;
    Audio rumble = noise;
    for (int i = 1; i < Size(rumble.samples); ++i)
      rumble.samples[i] += 0.99F * rumble.samples[i - 1];
    EXPECT_FALSE(HasSpeech(rumble)) << rate;
    noise.samples[rate] = 32000;
    EXPECT_FALSE(HasSpeech(noise)) << rate;
    for (const double hz : {50, 60, 1000}) {
      Audio hum = Tone(3, hz, 5000, rate);
      EXPECT_FALSE(HasSpeech(hum)) << rate << " " << hz;
      for (float& sample : hum.samples) sample = std::clamp(sample, -500.0F, 3000.0F);
      EXPECT_FALSE(HasSpeech(Noisy(hum, 1))) << rate << " buzz " << hz;
    }
  }
}

TEST(HasSpeech, IsTrueForAWeakWordInNoise) {
  EXPECT_TRUE(HasSpeech(Noisy(Joined({Zeros(9), Word(0.3), Zeros(9)}), 0.1F)));
}

TEST(RealSpeech, IsFoundKeptAndGivenItsBand) {
  MEANT_SKIP_WITHOUT_SHARED();
  for (const std::string task :
       {"digits/nicolas/test", "an4/test", "learners/0157/test", "simulated/severe1/test"}) {
    const std::string folder = testing::SharedPath("tasks/" + task + "/");
    for (TextReader in(folder + "wav.scp"); in.Next() && in.line_number() <= 30;) {
      const Audio audio = Resample(ReadAudio(folder + std::string(in.From(1))), 16000);
      EXPECT_TRUE(HasSpeech(audio)) << in.Where();
      EXPECT_GT(TrimSilences(audio).seconds(), 0.7 * audio.seconds()) << in.Where();
      EXPECT_EQ(IsTelephoneBand(audio), task[0] == 'd') << in.Where();
    }
  }
}

std::vector<Piece> Split(const Audio& audio, std::size_t block, const SplitOptions& options = {}) {
  std::vector<Piece> pieces;
  Splitter splitter(
      audio.sample_rate, [&](Piece piece) { pieces.push_back(std::move(piece)); }, options);
  for (std::size_t i = 0; i < audio.samples.size(); i += block) {
    splitter.Push({&audio.samples[i], std::min(block, audio.samples.size() - i)});
  }
  splitter.Finish();
  return pieces;
}

/// Every 4 s: 1 s of pause, and 3 s of sound with a short gap in it.
Audio Phrases(int count) {
  const Audio phrase = Joined({Zeros(1), Tone(1.4, 700, 3000), Zeros(0.2), Tone(1.4, 500, 3000)});
  Audio audio = phrase;
  for (int i = 1; i < count; ++i) audio = Joined({audio, phrase});
  return Noisy(audio, 10);
}

TEST(Splitter, LeavesThirtySecondsWhole) {
  EXPECT_EQ(Split(Noisy(Zeros(30), 10), 4096).size(), 1);
  EXPECT_EQ(Split(Zeros(30.01), 4096).size(), 2);
}

TEST(Splitter, CutsOnlyInPausesAndLosesNothing) {
  const Audio audio = Phrases(25);
  Audio joined = Zeros(0);
  for (const Piece& piece : Split(audio, 1001)) {
    EXPECT_LE(piece.audio.seconds(), 30);
    EXPECT_DOUBLE_EQ(piece.start_seconds, joined.seconds());
    EXPECT_LT(std::fmod(piece.start_seconds, 4), 0.8);
    joined = Joined({joined, piece.audio});
  }
  EXPECT_TRUE(joined.samples == audio.samples);
}

TEST(Splitter, CutsLiveInputAtEachLongPauseHoweverItArrives) {
  for (const std::size_t block : {7, 1000000}) {
    const std::vector<Piece> pieces = Split(Phrases(3), block, {30, 0.55});
    ASSERT_EQ(pieces.size(), 3);
    // Half of the pause after the phrase, which ends at 4 s.
    EXPECT_NEAR(pieces[1].start_seconds, 4.29, 1e-9);
    EXPECT_NEAR(pieces[2].start_seconds, 8.29, 0.05);
  }
}

TEST(Splitter, HearsAPauseThroughABreathButNotThroughWeakSpeech) {
  const auto count_pieces = [](double amplitude) {
    const Audio parts = Joined({Zeros(0.3), Tone(1, 300, 8000), Zeros(0.2),
                                Tone(0.2, 900, amplitude), Zeros(0.2), Tone(1, 300, 8000)});
    return Split(Noisy(parts, 10), 1000, {30, 0.4}).size();
  };
  EXPECT_EQ(count_pieces(80), 2);
  EXPECT_EQ(count_pieces(800), 1);
}

TEST(Splitter, ReadsAFilePieceByPiece) {
  const testing::TemporaryFolder folder;
  WriteWav(folder.Path("long.wav"), Phrases(3));
  std::vector<int> phrases;
  const auto record = [&](const Piece& piece) {
    phrases.push_back(static_cast<int>(piece.start_seconds / 4));
  };
  ForEachPiece(folder.Path("long.wav"), record, {6, 0});
  EXPECT_THAT(phrases, ::testing::ElementsAre(0, 1, 2));
}

}  // namespace
}  // namespace meant
