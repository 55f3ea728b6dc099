// The noise canceller, and the endpoints that follow it.
#include "meant/audio/canceller.h"

#include <sndfile.h>

#include "meant/audio/word_endpoints.h"
#include "meant/base/decompositions.h"
#include "support/files.h"
#include "support/messages.h"
#include "support/signals.h"

namespace meant {
namespace {

using testing::Joined;
using testing::Noisy;
using testing::Scaled;
using testing::Tone;
using testing::Zeros;

/// `speech` with the noise added by two paths, the first of which is `delay` samples long.
Audio WithNoise(Audio speech, const Audio& noise, int delay, float gain = 1) {
  const auto at = [&](int n) { return n < 0 || n >= Size(noise.samples) ? 0 : noise.samples[n]; };
  for (int n = 0; n < Size(speech.samples); ++n) {
    speech.samples[n] += gain * (0.8F * at(n - delay) - 0.6F * at(n - delay - 3));
  }
  return speech;
}

/// The RMS difference between two times, in seconds.
double Residue(const Audio& audio, const Audio& truth, double from, double to) {
  const auto first = std::lround(from * audio.sample_rate);
  const auto last = std::lround(to * audio.sample_rate);
  double sum = 0;
  for (auto n = first; n < last; ++n) sum += std::pow(audio.samples.at(n) - truth.samples.at(n), 2);
  return std::sqrt(sum / static_cast<double>(last - first));
}

Audio Cancelled(Audio primary, const Audio& reference, const CancellerOptions& options = {}) {
  NoiseCanceller(options).Process(primary.samples, reference.samples);
  return primary;
}

Audio Speech(int rate = 8000) {
  return Joined({Zeros(0.3, rate), Tone(0.4, 440, 1414, rate), Zeros(0.3, rate)});
}

TEST(NoiseCanceller, LeavesTheErrorOfTheLeastSquaresFilter) {
  constexpr int kTaps = 4;
  const Audio reference = Noisy(Zeros(0.02, 8000), 1);
  const Audio primary = WithNoise(Noisy(Zeros(0.02, 8000), 1, 2), reference, 0);
  const Audio cleaned = Cancelled(primary, reference, {kTaps, HUGE_VAL, 0});

  DoubleMatrix correlation(kTaps, kTaps);
  for (int i = 0; i < kTaps; ++i) correlation(i, i) = 1;
  std::vector<double> cross(kTaps);
  for (int n = 0; n < Size(primary.samples); ++n) {
    const auto x = [&](int lag) { return lag > n ? 0.0 : reference.samples[n - lag]; };
    for (int i = 0; i < kTaps; ++i) {
      cross[i] += x(i) * primary.samples[n];
      for (int j = 0; j < kTaps; ++j) correlation(i, j) += x(i) * x(j);
    }
    const DoubleMatrix inverse = Inverse(correlation);
    double error = primary.samples[n];
    for (int i = 0; i < kTaps; ++i) {
      for (int j = 0; j < kTaps; ++j) error -= x(i) * inverse(i, j) * cross[j];
    }
    ASSERT_NEAR(cleaned.samples[n], error, 1e-5) << n;
  }
}

TEST(NoiseCanceller, RecoversSpeechFromNoiseAsLoudAtAnyGainAndInAnyBlocks) {
  const Audio noise = Noisy(Zeros(1, 8000), 1000), primary = WithNoise(Speech(), noise, 5);
  const Audio cleaned = Cancelled(primary, noise);
  EXPECT_LT(Residue(cleaned, Speech(), 0, 1), 30);
  const Audio faint = Cancelled(Scaled(primary, 1e-5F), Scaled(noise, 1e-5F));
  EXPECT_LT(Residue(Scaled(faint, 1e5F), cleaned, 0, 1), 0.1);

  std::vector<float> blocks = primary.samples;
  NoiseCanceller canceller;
  for (std::size_t first = 0; first < blocks.size(); first += 125) {
    canceller.Process({&blocks[first], 125}, {&noise.samples[first], 125});
  }
  EXPECT_EQ(blocks, cleaned.samples);
}

TEST(NoiseCanceller, FollowsAMicrophoneThatMoves) {
  const Audio noise = Noisy(Zeros(6, 8000), 1000), silence = Zeros(6, 8000);
  Audio primary = WithNoise(silence, noise, 9, -1);
  std::copy_n(WithNoise(silence, noise, 2).samples.begin(), 8000, primary.samples.begin());
  EXPECT_LT(Residue(Cancelled(primary, noise), silence, 5, 6), 100);
}

TEST(NoiseCanceller, StillWorksAfterALongSilenceOrHum) {
  // A thousand memories, in which an unguarded inverse grows by e^1000.
  const CancellerOptions forgetful{8, 80, 40};
  for (const Audio& dull : {Zeros(10, 8000), Tone(10, 50, 1000, 8000)}) {
    const Audio noise = Joined({dull, Noisy(Zeros(1, 8000), 1000)}), silence = Zeros(11, 8000);
    EXPECT_LT(Residue(Cancelled(WithNoise(silence, noise, 1), noise, forgetful), silence, 10.5, 11),
              10);
  }
  EXPECT_EQ(Cancelled(Speech(), Zeros(1, 8000)).samples, Speech().samples);
  EXPECT_ERROR(NoiseCanceller({0}), "taps");
}

AudioSource WriteStereo(const std::string& path, const Audio& primary, const Audio& reference) {
  std::vector<float> frames;
  for (std::size_t n = 0; n < primary.samples.size(); ++n) {
    frames.insert(frames.end(), {primary.samples[n] / 32768, reference.samples[n] / 32768});
  }
  SF_INFO info{0, primary.sample_rate, 2, SF_FORMAT_WAV | SF_FORMAT_FLOAT, 0, 0};
  SNDFILE* file = sf_open(path.c_str(), SFM_WRITE, &info);
  sf_write_float(file, frames.data(), Size(frames));
  sf_close(file);
  AudioSource source(path);
  source.noise_reference = true;
  return source;
}

TEST(NoiseReference, CleansFilesAndSegmentsAtAnyRateWhicheverMicrophoneIsFirst) {
  const testing::TemporaryFolder folder;
  for (const auto& [rate, delay] : {std::pair(8000, 12), {8000, -4}, {44100, 50}}) {
    const auto speech = [](int at) { return Joined({Zeros(2, at), Speech(at)}); };
    const Audio noise = Noisy(Zeros(3, rate), 1000);
    AudioSource source =
        WriteStereo(folder.Path("two.wav"), WithNoise(speech(rate), noise, delay), noise);
    const Audio whole = ReadAudio(source);
    ASSERT_EQ(whole.sample_rate, std::min(rate, 16000));
    EXPECT_NEAR(whole.seconds(), 3, 1e-4);
    EXPECT_LT(Residue(whole, speech(whole.sample_rate), 0.1, 2.99), 50) << rate << ' ' << delay;
    source.start_seconds = 2;
    EXPECT_LT(Residue(ReadAudio(source), Speech(whole.sample_rate), 0, 0.99), 50);
  }
}

TEST(NoiseReference, NamesAFileThatHasOneChannel) {
  const testing::TemporaryFolder folder;
  AudioSource source(folder.Path("one.wav"));
  source.noise_reference = true;
  WriteWav(source.path, Speech());
  EXPECT_ERROR(ReadAudio(source), "one.wav: has 1 channel");
}

std::pair<double, double> WordSeconds(const Audio& audio) {
  const SampleRange word = FindWord(audio);
  return {static_cast<double>(word.begin) / audio.sample_rate,
          static_cast<double>(word.end) / audio.sample_rate};
}

TEST(FindWord, PassesOverAClickAndKeepsAWeakEndingAtAnyGain) {
  const Audio audio =
      Noisy(Joined({Zeros(0.1), Tone(0.02, 900, 9000), Zeros(0.38), Tone(0.3, 300, 5000),
                    Zeros(0.06), Tone(0.1, 300, 200), Zeros(0.4)}),
            20);
  EXPECT_EQ(WordSeconds(audio), std::pair(0.5, 0.96));
  EXPECT_EQ(WordSeconds(Scaled(audio, 0.01F, 100)), std::pair(0.5, 0.96));
}

TEST(FindWord, FindsByItsCrossingsAFricativeNoLouderThanTheBackground) {
  const Audio hum = Tone(0.5, 100, 30), vowel = Tone(0.3, 300, 5000);
  EXPECT_EQ(WordSeconds(Joined({hum, Noisy(Zeros(0.1), 22), vowel, hum})), std::pair(0.5, 0.9));
  EXPECT_EQ(WordSeconds(Joined({hum, Tone(0.1, 100, 31), vowel, hum})), std::pair(0.6, 0.9));
}

TEST(FindWord, FindsNothingInAConstantOrAnInstant) {
  for (const Audio& audio : {Audio(), Scaled(Zeros(1), 1, 7), Tone(0.03, 300, 5000)}) {
    EXPECT_EQ(FindWord(audio).size(), 0U);
  }
}

}  // namespace
}  // namespace meant
