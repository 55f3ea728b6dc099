// The semi-continuous recognisers: their parts, training, files, voting and distances.
#include <algorithm>
#include <numeric>

#include "meant/base/files.h"
#include "meant/base/parallel.h"
#include "meant/companions/captions/caption_training.h"
#include "meant/companions/captions/captioner.h"
#include "meant/companions/captions/speaker_space.h"
#include "meant/companions/captions/voting.h"
#include "support/acoustics.h"
#include "support/messages.h"
#include "support/tones.h"

namespace meant {
namespace {

using ::testing::ElementsAre;

constexpr Phone kA = 2, kB = 3, kC = 4;

template <typename T>
BasicMatrix<T> Rows(const std::vector<std::vector<T>>& rows) {
  BasicMatrix<T> matrix(Size(rows), Size(rows[0]));
  for (int r = 0; r < Size(rows); ++r) std::copy(rows[r].begin(), rows[r].end(), matrix.Row(r));
  return matrix;
}

template <typename T>
double Apart(const BasicMatrix<T>& a, int i, const BasicMatrix<T>& b, int j) {
  return std::hypot(a(i, 0) - b(j, 0), a(i, 1) - b(j, 1));
}

TEST(ContextVectors, HoldTheNeighboursAndTheDerivativesOfAParabola) {
  Matrix cepstra(30, 2, 99);
  for (int t = 0; t < 30; ++t) cepstra(t, 0) = static_cast<float>(t * t);
  const Matrix vectors = ContextVectors(cepstra, {1, 5, 3, 4});
  EXPECT_THAT(
      std::vector(vectors.Row(10), vectors.Row(11)),
      ::testing::Pointwise(::testing::FloatNear(1e-3F), {100.0F, 25.0F, 225.0F, 20.0F, 2.0F}));
  EXPECT_EQ(vectors(2, 1), 0);
  EXPECT_EQ(vectors(27, 2), 29 * 29);
}

TEST(NearestRows, AgreesWithBruteForce) {
  Random random(1);
  const Matrix points = testing::RandomMatrix(150, 2, random);
  const Matrix codebook = testing::RandomMatrix(21, 2, random);
  const std::vector<int> nearest = NearestRows(points, codebook);
  for (int n = 0; n < points.rows(); ++n) {
    for (int k = 0; k < codebook.rows(); ++k)
      ASSERT_LE(Apart(points, n, codebook, nearest[n]), Apart(points, n, codebook, k) + 1e-5);
  }
}

TEST(TrainMap, LaysAChainAlongAHalfCircleInOrder) {
  Matrix points(2000, 2);
  for (int n = 0; n < points.rows(); ++n) {
    points(n, 0) = static_cast<float>(std::cos(M_PI * n / points.rows()));
    points(n, 1) = static_cast<float>(std::sin(M_PI * n / points.rows()));
  }
  const Matrix map = TrainMap(points, {1, 10});
  const bool rising = map(0, 0) > 0;
  for (int k = 0; k < 10; ++k) {
    EXPECT_NEAR(std::hypot(map(k, 0), map(k, 1)), 1, 0.05);
    EXPECT_NEAR(std::atan2(map(k, 1), map(k, 0)), M_PI * ((rising ? k : 9 - k) + 0.5) / 10, 0.15);
  }
}

TEST(TrainMap, PutsEveryVectorOnALonePoint) {
  const Matrix map = TrainMap(Rows<float>({{3, -2}}), {});
  for (int k = 0; k < map.rows(); ++k) EXPECT_LT(std::hypot(map(k, 0) - 3, map(k, 1) + 2), 1e-4);
}

TEST(PhoneChains, AreAsLongAsNearlyAllOccurrencesAllow) {
  Alignment alignment;
  for (int n = 0; n < 40; ++n) {
    alignment.push_back({kSilence, {10, 10, 10}});
    alignment.push_back({kA, {1, n % 2 == 0 ? 2 : 30, 1}});
    alignment.push_back({kB, {2, n == 0 ? 1 : 4, 1}});
    alignment.push_back({kC, {9, 9, 9}});
  }
  const PhoneChains chains = PhoneChains::FromDurations({alignment}, 5, 3);
  EXPECT_THAT(chains.Links(kSilence), ElementsAre(kSilence));
  EXPECT_THAT(chains.Links(kA), ElementsAre(kA));
  EXPECT_THAT(chains.Links(kB), ElementsAre(kB, 5));
  EXPECT_THAT(chains.Links(kC), ElementsAre(kC, 6, 7));
  EXPECT_EQ(PhoneChains::FromDurations({alignment}, 5, 1).num_links(), 5);
}

std::vector<TimedPhone> Ballot(const std::vector<Phone>& frames) {
  std::vector<TimedPhone> ballot;
  for (int t = 0; t < Size(frames); ++t) ballot.push_back({frames[t], t, t + 1});
  return ballot;
}

std::vector<Phone> FramesOf(const std::vector<TimedPhone>& phones) {
  std::vector<Phone> frames;
  for (const auto& [phone, start, end] : phones) frames.insert(frames.end(), end - start, phone);
  return frames;
}

TEST(Vote, IsTheMajorityOfEachFrameAndCanDropStrayPhones) {
  const std::vector ballots{Ballot({kA, kA, kC, kB, kB}), Ballot({kA, kA, kA, kB, kC}),
                            Ballot({kB, kA, kB, kB, kB})};
  EXPECT_THAT(FramesOf(Vote(ballots, 5, 0)), ElementsAre(kA, kA, kC, kB, kB));
  EXPECT_THAT(FramesOf(Vote(ballots, 5, 0.2)), ElementsAre(kA, kA, kA, kB, kB));
  EXPECT_TRUE(Vote({{}, {}}, 5, 1).empty());
}

TEST(Vote, FindsTheBestOfAllSequences) {
  constexpr int kFrames = 6, kChoices = 3, kSequences = 729;
  const auto sequence = [](int number) {
    std::vector<Phone> frames;
    for (; Size(frames) < kFrames; number /= kChoices)
      frames.push_back(kSilence + number % kChoices);
    return frames;
  };
  Random random(1);
  for (int trial = 0; trial < 20; ++trial) {
    std::vector<std::vector<TimedPhone>> ballots(2 + trial % 4);
    for (auto& ballot : ballots) ballot = Ballot(sequence(random.Below(kSequences)));
    const double cost = random.Uniform();
    const auto worth = [&](const std::vector<Phone>& frames) {
      double sum = 0;
      for (int t = 0; t < kFrames; ++t) {
        for (const auto& ballot : ballots)
          sum += (ballot[t].phone == frames[t]) - cost * (t > 0 && frames[t] != frames[t - 1]);
      }
      return sum;
    };
    double best = 0;
    for (int n = 0; n < kSequences; ++n) best = std::max(best, worth(sequence(n)));
    EXPECT_NEAR(worth(FramesOf(Vote(ballots, kSilence + kChoices, cost))), best, 1e-4);
  }
}

CaptionModel TrainOnTones() {
  const testing::TemporaryFolder folder;
  Reporter silent;
  const std::vector<Recording> recordings = testing::RecordTones(12, folder);
  const Model guide =
      TrainGuide(recordings, testing::OnePhoneWords(), 16000, Analysis::kMfcc, silent);
  return TrainCaptionModel(recordings, guide.lexicon, guide, {{6, 2, 0, 0}, {{2, 2}}}, silent);
}

/// B A C from 0.2 s on, in a piece that starts a minute into its stream.
void ExpectToHearTones(CaptionModel model) {
  using testing::Tone;
  Listeners listeners;
  listeners.push_back(MakeListener(std::move(model)));
  const Audio tones =
      testing::Joined({testing::Zeros(0.2), Tone(0.3, 1300, 5000), Tone(0.1, 400, 5000),
                       Tone(0.18, 3000, 5000), testing::Zeros(0.2)});
  const auto heard = PhoneStream(listeners).Hear({testing::Noisy(tones, 100, 99), 60});
  const std::vector<HeardPhone> said{{kB, 60.2, 60.5}, {kA, 60.5, 60.6}, {kC, 60.6, 60.78}};
  ASSERT_EQ(heard.size(), said.size());
  for (int i = 0; i < Size(said); ++i) {
    EXPECT_EQ(heard[i].phone, said[i].phone);
    EXPECT_NEAR(heard[i].start_seconds, said[i].start_seconds, 0.06);
    EXPECT_NEAR(heard[i].end_seconds, said[i].end_seconds, 0.06);
  }
}

TEST(TrainCaptionModel, LearnsTonesFromAFlatStartOnAnyNumberOfThreads) {
  SetJobs(1);
  const CaptionModel model = TrainOnTones();
  SetJobs(0);
  EXPECT_EQ(TrainOnTones().Bytes(), model.Bytes());
  EXPECT_EQ(CaptionModel::FromBytes(model.Bytes(), "").Bytes(), model.Bytes());
  EXPECT_EQ(Size(model.chains.Links(kB)), 3);
  ExpectToHearTones(model);
}

TEST(TrainBySegmentalKMeans, MovesAWrongBoundaryToWhereItWasPlanted) {
  Random random(1);
  std::vector<SegmentedSpeech> speech;
  for (int n = 0; n < 30; ++n) {
    // A holds the first 10 of 40 frames, or the last. At first it is given 14.
    const bool leads = n % 2 == 0;
    GraphBuilder graph;
    graph.AddArc(0, {leads ? kA : kB, kEpsilon, 0, graph.AddState()});
    graph.AddArc(1, {leads ? kB : kA, kEpsilon, 0, graph.AddState()});
    graph.SetFinal(2, 0);
    Matrix frames(40, 1);
    for (int t = 0; t < 40; ++t)
      frames(t, 0) = random.Normal() + ((leads ? t < 10 : t >= 30) ? 8 : 0);
    const AlignedPhone a{kA, {leads ? 4 : 6, 4, leads ? 6 : 4}}, b{kB, {9, 8, 9}};
    speech.push_back({frames, graph.Build(), leads ? Alignment{a, b} : Alignment{b, a}});
  }
  CaptionModel model;
  model.phones = PhoneSet({"A", "B", "C"});
  model.context = {1, 0, 0, 0};
  Reporter silent;
  const std::vector<double> fits = TrainBySegmentalKMeans(speech, {{1, 4}, 1, 6}, model, silent);
  EXPECT_GT(fits.back(), fits.front());
  EXPECT_NEAR(model.priors[kA], 0.25, 0.01);
  EXPECT_EQ(model.priors[kC], 0);
}

CaptionModel Stored() {
  return LoadStored<CaptionModel>(
      testing::SourcePath("tests/companions/captions/stored/version-1.captions"));
}

TEST(CaptionModel, OfVersionOneStillHears) { ExpectToHearTones(Stored()); }

TEST(CaptionModel, IsRefusedIfItsPartsDoNotFit) {
  const std::vector<std::function<void(CaptionModel&)>> faults{
      [](auto& model) {
        model.phones = PhoneSet({"A", "A", "C"});
      },
      [](auto& model) { model.priors.pop_back(); },
      [](auto& model) { model.phone_bigram(1, 1) = -1; },
      [](auto& model) { model.mean.push_back(0); },
      [](auto& model) { model.context.gap = 1 << 30; },
      [](auto& model) { model.scales[0] = 0; },
      [](auto& model) {
        model.chains = PhoneChains({1, 1, 4, 1, 1});
      },
      [](auto& model) { model.hmms.stay_probabilities.pop_back(); },
      [](auto& model) { model.codebooks.width = 0; },
      [](auto& model) { model.codebooks.centres[1] = Matrix(4, 1); },
      [](auto& model) { model.codebooks.mixtures.pop_back(); },
      [](auto& model) { model.codebooks.mixtures[0].codebook = 4; },
      [](auto& model) { model.codebooks.mixtures[0].weights[0] = 0; },
      [](auto& model) { model.word_breaks.Add({5}, 1); }};
  for (const auto& fault : faults) {
    CaptionModel model = Stored();
    fault(model);
    EXPECT_ERROR(CaptionModel::FromBytes(model.Bytes(), "x"), "x: the file is damaged")
        << &fault - faults.data();
  }
}

TEST(CodebookDistance, IsThePapersSumWorkedOutByHand) {
  CaptionModel a;
  a.phones = PhoneSet({"A", "B", "C"});
  a.scales = {1};
  a.priors = {0, 0.1F, 0.6F, 0.2F, 0.1F};
  CaptionModel b = a;
  b.priors[kC] = 0;
  const Matrix far = Rows<float>({{50}});
  a.codebooks.centres = {far, Rows<float>({{0}, {4}}), Rows<float>({{1}}), far};
  b.codebooks.centres = {Matrix(1, 1), Rows<float>({{1}}), Rows<float>({{3}}), Matrix(1, 1)};
  // A: (1 + 3) / 2 + 1. B: 2 + 2. Their priors are as 3 to 1.
  EXPECT_NEAR(CodebookDistance(a, b), 0.75 * 3 + 0.25 * 4, 1e-6);

  // The same voice in other units is the same voice.
  b = a;
  b.scales = {2};
  for (Matrix& codebook : b.codebooks.centres) codebook = ScaleColumns(codebook, b.scales);
  EXPECT_NEAR(CodebookDistance(a, b), 0, 1e-6);
}

TEST(MapBySammon, RecoversPointsThatLieInAPlane) {
  Random random(1);
  for (const int size : {2, 3, 12}) {
    Matrix planted = testing::RandomMatrix(size, 2, random);
    if (size > 3) std::copy_n(planted.Row(0), 2, planted.Row(1));
    DoubleMatrix distances(size, size);
    for (int n = 0; n < size * size; ++n)
      distances.data()[n] = Apart(planted, n / size, planted, n % size);
    const SammonMap map = MapBySammon(distances);
    for (int n = 0; n < size * size; ++n)
      EXPECT_NEAR(Apart(map.points, n / size, map.points, n % size), distances.data()[n], 1e-3);
  }
}

TEST(MapBySammon, FlattensATetrahedronIntoTheBestSquare) {
  DoubleMatrix distances(4, 4, 1);
  for (int i = 0; i < 4; ++i) distances(i, i) = 0;
  // 4 (1 - s)² + 2 (1 - √2 s)² is least at s = (2 + √2) / 4.
  EXPECT_NEAR(MapBySammon(distances).stress, (3 - 2 * M_SQRT2) / 6, 1e-4);
}

TEST(ClusterPoints, FindsPlantedGroups) {
  const auto points = Rows<double>({{0, 0}, {9, 9}, {1, 0}, {0, 9}, {9, 8}, {0, 1}, {1, 9}});
  EXPECT_THAT(ClusterPoints(points, 3), ElementsAre(0, 1, 0, 2, 1, 0, 2));
  EXPECT_THAT(ClusterPoints(DoubleMatrix(3, 2), 2), ElementsAre(0, 0, 0));
}

}  // namespace
}  // namespace meant
