#include "meant/features/mfcc.h"

#include <hwy/targets.h>

#include <complex>
#include <iostream>
#include <numeric>

#include "meant/base/text_reader.h"
#include "meant/features/deltas.h"
#include "meant/features/front_end.h"
#include "meant/features/linear_prediction.h"
#include "support/files.h"
#include "support/messages.h"
#include "support/signals.h"

namespace meant {
namespace {

using testing::LargestDifference;
using testing::Noisy;
using testing::Tone;
using testing::Zeros;

/// One matrix of a Kaldi text archive, row after row.
std::vector<float> KaldiValues(const std::string& archive, std::string_view id) {
  TextReader in(testing::SharedPath("interop/" + archive));
  while (in.Next() && in.fields()[0] != id) {
  }
  std::vector<float> values;
  while (in.Next()) {
    for (std::size_t i = 0; i < in.fields().size(); ++i) {
      if (in.fields()[i] == "]") return values;
      values.push_back(static_cast<float>(in.Number(i, "a feature")));
    }
  }
  return values;
}

std::vector<float> Values(const Matrix& matrix) {
  return {matrix.data(), matrix.data() + matrix.size()};
}

TEST(Mfcc, EqualsKaldisWithAndWithoutDeltas) {
  MEANT_SKIP_WITHOUT_SHARED();
  const Mfcc mfcc(MfccOptions::Kaldi(16000));
  for (TextReader in(testing::SharedPath("interop/wav.scp")); in.Next();) {
    const Audio audio = ReadAudio(testing::SharedPath("interop/") + std::string(in.From(1)));
    const Matrix features = mfcc.Compute(audio.samples);
    const std::string_view id = in.fields()[0];
    const float plain = LargestDifference(Values(features), KaldiValues("mfcc.txt.ark", id));
    const float with_deltas =
        LargestDifference(Values(AddDeltas(features)), KaldiValues("mfcc_deltas.txt.ark", id));
    std::cout << id << ": largest difference " << plain << ", with deltas " << with_deltas << '\n';
    EXPECT_LT(plain, 1e-3);
    EXPECT_LT(with_deltas, 1e-3);
  }
}

/// The paper's features of one frame, straight from the definitions.
std::vector<float> TextbookCepstra(const float* samples, int rate) {
  const int length = rate / 40;
  const int size = 1 << static_cast<int>(std::ceil(std::log2(length)));
  std::vector<double> x(samples, samples + length);
  const double mean = std::accumulate(x.begin(), x.end(), 0.0) / length;
  for (double& sample : x) sample -= mean;
  const auto mel = [](double hz) { return std::log10(1 + hz / 700); };
  std::vector<double> filters(26);
  for (int k = 0; k < size / 2; ++k) {
    std::complex<double> bin;
    for (int n = 0; n < length; ++n) {
      bin += (x[n] - 0.97 * x[std::max(n - 1, 0)]) *
             (0.54 - 0.46 * std::cos(2 * M_PI * n / (length - 1))) *
             std::polar(1.0, -2 * M_PI * k * n / size);
    }
    const double place = 27 * (mel(1.0 * k * rate / size) - mel(20)) / (mel(rate / 2.0) - mel(20));
    for (int f = 0; f < 26; ++f) {
      filters[f] += std::norm(bin) * std::max(1 - std::abs(place - f - 1), 0.0);
    }
  }
  std::vector<float> cepstra{
      static_cast<float>(std::log(std::inner_product(x.begin(), x.end(), x.begin(), 0.0)))};
  for (int c = 1; c <= 12; ++c) {
    double sum = 0;
    for (int f = 0; f < 26; ++f) sum += std::log(filters[f]) * std::cos(M_PI * c * (f + 0.5) / 26);
    cepstra.push_back(static_cast<float>(sum / std::sqrt(13) * (1 + 11 * std::sin(M_PI * c / 22))));
  }
  return cepstra;
}

TEST(Mfcc, FollowsTheDefinitionWithThePapersSettings) {
  for (const int rate : {8000, 16000, 22050}) {
    const Audio audio = testing::Scaled(Noisy(Tone(0.4, 333, 2000, rate), 100), 1, 500);
    const Matrix features = Mfcc(MfccOptions::Paper(rate)).Compute(audio.samples);
    ASSERT_EQ(features.rows(), 38);
    for (const int t : {0, 21, 37}) {
      const std::vector<float> row(features.Row(t), features.Row(t) + features.cols());
      const int start = t * (rate / 100);
      EXPECT_LT(LargestDifference(row, TextbookCepstra(&audio.samples[start], rate)), 1e-3);
    }
  }
}

TEST(Lpc, RecoversTheCepstrumOfAPlantedResonance) {
  constexpr double kRadius = 0.9, kAngle = 0.7;
  std::vector<float> samples = Noisy(Zeros(4), 100).samples;
  for (std::size_t n = 2; n < samples.size(); ++n) {
    samples[n] += static_cast<float>(2 * kRadius * std::cos(kAngle) * samples[n - 1] -
                                     kRadius * kRadius * samples[n - 2]);
  }
  MfccOptions options;
  options.frame_length_ms = 4000;
  options.preemphasis = options.lifter = 0;
  const Matrix cepstra = LpcCepstra(Mfcc(options), samples);
  ASSERT_EQ(cepstra.rows(), 1);
  for (int n = 1; n <= 12; ++n) {
    EXPECT_NEAR(cepstra(0, n), 2 * std::pow(kRadius, n) * std::cos(n * kAngle) / n, 0.02) << n;
  }
}

TEST(LinearPrediction, IgnoresGainAndGivesDigitalSilenceTheCepstraOfFaintNoise) {
  const Audio audio = testing::Joined({Zeros(0.1), Noisy(Tone(0.1, 500, 3000), 300)});
  for (const Analysis analysis : {Analysis::kPlp, Analysis::kLpc}) {
    FrontEnd front_end{Mfcc(), {}, analysis};
    for (const float value : Values(front_end.Cepstra(audio))) ASSERT_TRUE(std::isfinite(value));
    EXPECT_TRUE(front_end.Cepstra(Zeros(0.01)).empty());
    MfccOptions floored;
    floored.dynamic_range_db = 55;
    front_end.mfcc = Mfcc(floored);
    const Matrix cepstra = front_end.Cepstra(audio);
    EXPECT_LT(LargestDifference(cepstra, front_end.Cepstra(testing::Scaled(audio, 0.01F))), 0.01);

    const Matrix noise = front_end.Cepstra(Noisy(Zeros(4), 100));
    double mean = 0;
    for (int t = 0; t < noise.rows(); ++t) mean += noise(t, 1) / static_cast<float>(noise.rows());
    EXPECT_NEAR(cepstra(0, 1), mean, 0.05 * std::abs(mean));
  }
}

TEST(Mfcc, AgreesOnEveryInstructionSet) {
  const Audio audio = Noisy(Zeros(0.2), 100);
  const Mfcc mfcc(MfccOptions::Kaldi(16000));
  const Matrix best = mfcc.Compute(audio.samples);
  for (const auto target : hwy::SupportedAndGeneratedTargets()) {
    hwy::SetSupportedTargetsForTest(target);
    EXPECT_LT(LargestDifference(mfcc.Compute(audio.samples), best), 1e-3)
        << hwy::TargetName(target);
  }
  hwy::SetSupportedTargetsForTest(0);
}

TEST(Mfcc, TakesWholeFramesOnlyAndStaysFiniteOnZeros) {
  MfccOptions options;
  options.dynamic_range_db = 50;
  const Mfcc mfcc(options);
  EXPECT_EQ(mfcc.Compute(std::vector<float>(399)).rows(), 0);
  EXPECT_EQ(mfcc.Compute(std::vector<float>(559)).rows(), 1);
  EXPECT_LT(LargestDifference(mfcc.Compute(std::vector<float>(560)), Matrix(2, 13)), 20);
}

TEST(Mfcc, WithADynamicRangeGainOnlyShiftsTheEnergy) {
  MfccOptions options;
  options.dynamic_range_db = 50;
  const Audio audio = testing::Joined({Zeros(0.1), Noisy(Tone(0.2, 500, 900), 9)});
  Matrix quiet = Mfcc(options).Compute(testing::Scaled(audio, 1e-4F).samples);
  for (int t = 0; t < quiet.rows(); ++t) quiet(t, 0) += std::log(1e8F);
  EXPECT_LT(LargestDifference(quiet, Mfcc(options).Compute(audio.samples)), 1e-3);
}

TEST(Mfcc, TheFloorIsWhatRealWhiteNoiseGivesOnAverage) {
  MfccOptions options;
  const Matrix noise = Mfcc(options).Compute(Noisy(Zeros(20), 10).samples);
  options.dynamic_range_db = 40;
  const Audio audio = testing::Joined({Zeros(0.1), Tone(0.1, 400, 1000 * std::sqrt(2))});
  const Matrix floored = Mfcc(options).Compute(audio.samples);
  for (int c = 0; c < 13; ++c) {
    double sum = 0;
    for (int t = 0; t < noise.rows(); ++t) sum += noise(t, c);
    // A mean of logs lies under the log of the mean, most of all in the narrow low filters.
    EXPECT_NEAR(floored(0, c), sum / noise.rows(), c == 0 ? 0.02 : 1.5) << c;
  }
}

TEST(MfccOptions, AreStoredAndCheckedOnReading) {
  MfccOptions options = MfccOptions::Paper(8000);
  options.high_hz = -200;
  options.dynamic_range_db = 30;
  BinaryWriter out;
  Mfcc(options).Write(out);
  const auto read = [](const std::string& bytes) {
    BinaryReader in(bytes, "f");
    return Mfcc::Read(in);
  };
  const Audio audio = Noisy(Zeros(0.1), 100);
  EXPECT_EQ(read(out.bytes()).Compute(audio.samples), Mfcc(options).Compute(audio.samples));
  constexpr int kFiltersAt = 8, kFrameShiftAt = 20;
  EXPECT_ERROR(read(std::string(out.bytes()).replace(kFiltersAt, 1, 1, '\xC8')),
               "f: the file is damaged: there are too many mel filters");
  EXPECT_ERROR(read(std::string(out.bytes()).replace(kFrameShiftAt, 4, 4, '\0')),
               "frame shift is out of range");
}

TEST(AddDeltas, DifferentiatesAParabolaAndRepeatsTheEdges) {
  Matrix squares(11, 1);
  for (int t = 0; t < 11; ++t) squares(t, 0) = static_cast<float>(t * t);
  const Matrix result = AddDeltas(squares);
  EXPECT_EQ(result(5, 0), 25);
  EXPECT_NEAR(result(5, 1), 10, 1e-5);
  EXPECT_NEAR(result(5, 2), 2, 1e-5);
  EXPECT_NEAR(result(0, 1), (1 + 2 * 4) / 10.0, 1e-6);
  EXPECT_EQ(AddDeltas(Matrix(0, 13)).cols(), 39);
}

}  // namespace
}  // namespace meant
