// Splitting, classifying and choosing the sounds of a keypad.
#include <gmock/gmock.h>
#include <rapidcheck/gtest.h>

#include <algorithm>
#include <cmath>

#include "meant/base/parallel.h"
#include "meant/base/random.h"
#include "meant/companions/keypad/sound_choice.h"
#include "meant/companions/keypad/sound_splitter.h"
#include "meant/companions/keypad/sound_training.h"
#include "support/files.h"
#include "support/messages.h"
#include "support/signals.h"

namespace meant::testing {
namespace {

using ::testing::DoubleNear;
using ::testing::ElementsAre;

RC_GTEST_PROP(SkipHmm, AgreesWithTheSumOverEveryPath, (unsigned seed)) {
  Random random(seed);
  const int frames = 2 + random.Below(5);
  Matrix costs(frames, kHmmStates);
  for (std::size_t i = 0; i < costs.size(); ++i) costs.data()[i] = random.Uniform(0, 6);
  const Transitions chances{{{0.5F, 0.2F, 0.3F}, {0, 0.6F, 0.4F}, {0, 0, 1}}};

  double total = 0;
  DoubleMatrix states(frames, kHmmStates), taken(kHmmStates, kHmmStates);
  for (int number = 0; number < std::pow(kHmmStates, frames); ++number) {
    std::vector<int> path;
    for (int rest = number; Size(path) < frames; rest /= kHmmStates)
      path.push_back(rest % kHmmStates);
    double weight = path[0] == 0 && path.back() == 2 ? std::exp(-costs(0, 0)) : 0;
    for (int t = 1; t < frames; ++t) {
      weight *= chances[path[t - 1]][path[t]] * std::exp(-costs(t, path[t]));
    }
    total += weight;
    for (int t = 0; t < frames; ++t) states(t, path[t]) += weight;
    for (int t = 1; t < frames; ++t) taken(path[t - 1], path[t]) += weight;
  }
  const SkipPosteriors found = SkipForwardBackward(chances, costs);
  RC_ASSERT(std::abs(found.log_likelihood - std::log(total)) < 1e-4);
  RC_ASSERT(SkipLogLikelihood(chances, costs) == found.log_likelihood);
  for (std::size_t i = 0; i < states.size(); ++i) {
    RC_ASSERT(std::abs(found.states.data()[i] - states.data()[i] / total) < 1e-4);
  }
  for (std::size_t i = 0; i < taken.size(); ++i) {
    RC_ASSERT(std::abs(found.transitions.data()[i] - taken.data()[i] / total) < 1e-4);
  }
}

std::vector<Piece> SoundsIn(const Audio& audio) {
  const TemporaryFolder folder;
  WriteWav(folder.Path("sounds.wav"), audio);
  return FindSounds(folder.Path("sounds.wav"));
}

TEST(FindSounds, RecoversPlantedTakesWhateverLiesBetweenThem) {
  // Longer than a piece of the splitter. A click and a breath follow each take.
  Audio clean = Zeros(0.3);
  std::vector<double> starts;
  for (int i = 0; i < 32; ++i) {
    starts.push_back(clean.seconds());
    clean = Joined({clean, Tone(0.1 + 0.01 * i, 300, i % 2 == 0 ? 8000 : 2500), Zeros(0.2),
                    Tone(0.004, 2000, 9000), Zeros(0.2), Noisy(Zeros(0.2), 200, i), Zeros(0.2)});
  }
  for (const Audio& audio : {clean, Noisy(clean, 40), Scaled(Noisy(clean, 40), 0.1F, 500)}) {
    const std::vector<Piece> sounds = SoundsIn(audio);
    ASSERT_EQ(sounds.size(), starts.size());
    for (int i = 0; i < Size(sounds); ++i) {
      EXPECT_NEAR(sounds[i].start_seconds, starts[i], 0.025);
      EXPECT_NEAR(sounds[i].audio.seconds(), 0.1 + 0.01 * i, 0.04);
    }
  }
}

TEST(FindSounds, KeepsASoundWithABreakInItWhole) {
  const Audio half = Tone(0.3, 200, 5000);
  EXPECT_EQ(SoundsIn(Noisy(Joined({Zeros(0.5), half, Zeros(0.07), half, Zeros(0.5)}), 20)).size(),
            1);
}

TEST(FindSounds, FindsNothingInSilenceOrSteadyNoise) {
  EXPECT_TRUE(SoundsIn(Zeros(2)).empty());
  EXPECT_TRUE(SoundsIn(Noisy(Zeros(2), 300)).empty());
}

TEST(NameSounds, TakesANameForEverySoundOrForEachRun) {
  std::vector<Piece> sounds;
  for (const double start : {0.0, 0.5, 1.0, 2.2, 2.8}) sounds.push_back({Zeros(0.2), start});
  const auto names = [&](std::vector<std::string> words) {
    return NameSounds(sounds, {"a", "", {"a.wav"}, std::move(words), "a.txt:1"});
  };
  EXPECT_THAT(names({"oo"}), ElementsAre("OO", "OO", "OO", "OO", "OO"));
  EXPECT_THAT(names({"oo,", "ee"}), ElementsAre("OO", "OO", "OO", "EE", "EE"));
  EXPECT_THAT(names({"A", "B", "A", "B", "C"}), ElementsAre("A", "B", "A", "B", "C"));
  EXPECT_ERROR(names({"A", "B", "C", "D"}), "a.txt:1: 4 names cannot be matched to the 5 sounds");
  EXPECT_ERROR(names({"A", "B", "C", "D", "E", "F"}), "6 names");
}

TEST(ReadSoundTakes, CutsAtTheGivenTimesAndNamesWhatItSkips) {
  const TemporaryFolder folder;
  WriteWav(folder.Path("a.wav"), Tone(1, 300, 5000));
  const std::vector<Recording> recordings{{"a", "", folder.Path("a.wav"), {}, ""},
                                          {"b", "", folder.Path("a.wav"), {}, ""}};
  const SoundTimes times = ReadSoundTimes(folder.Write(
      "times", ";; made up\na 1 0.1 0.2 iy\na 1 0.3 0.1 K\na 1 0.999 0.001 UW 0.9\nb 1 7 1 IY\n"));
  NoteCollector notes;
  const std::vector<SoundTake> takes =
      ReadSoundTakes(recordings, times, SevenVowels(), SoundFrontEnd(16000), notes);
  ASSERT_THAT(SoundsOf(takes), ElementsAre("IY", "UW"));
  EXPECT_EQ(takes[0].cepstra.rows(), 21);  // Centres 10 ms apart, from 0.1 to 0.3 s.
  EXPECT_GE(takes[1].cepstra.rows(), 2);
  EXPECT_THAT(notes.notes(), ElementsAre(::testing::HasSubstr("times:5: the sound starts after")));
  EXPECT_ERROR(ReadSoundTimes(folder.Write("bad", "a 1 0 1 IY\na 0 1 IY\n")), "bad:2: expected");
  EXPECT_ERROR(ReadSoundTimes(folder.Write("bad", "a 1 0 inf IY\n")), "bad:1: ");
}

/// Cepstra that hold each of `levels` in turn in coefficient 1, under noise.
SoundTake TakeOf(const std::string& sound, const std::vector<float>& levels, float noise,
                 Random& random) {
  std::vector<float> track;
  for (const float level : levels) track.resize(track.size() + 6 + random.Below(6), level);
  Matrix cepstra(Size(track), 13);
  for (std::size_t i = 0; i < cepstra.size(); ++i) cepstra.data()[i] = noise * random.Normal();
  for (int t = 0; t < Size(track); ++t) cepstra(t, 1) += track[t];
  return {sound, "", cepstra};
}

double Accuracy(const SoundClassifier& classifier, const std::vector<SoundTake>& takes) {
  const ConfusionCounts counts = CountSounds(ConfusionPhones(PhoneSet(classifier.sounds)), takes,
                                             ScoreTakes(classifier, takes));
  double right = 0;
  for (Phone p = kFirstSpeechPhone; p < counts.pairs.rows(); ++p) right += counts.pairs(p, p);
  return right / Size(takes);
}

/// The two differ only in the order of their parts.
std::vector<SoundTake> Glides(int count, float shift, Random& random) {
  std::vector<SoundTake> takes;
  for (int i = 0; i < count; ++i) {
    takes.push_back(TakeOf("UP", {shift - 6, shift, shift + 6}, 1, random));
    takes.push_back(TakeOf("DOWN", {shift + 6, shift, shift - 6}, 1, random));
  }
  return takes;
}

TEST(TrainSounds, RecoversPlantedStatesWithAnyNumberOfThreads) {
  Random random(1);
  const std::vector<SoundTake> takes = Glides(40, 0, random);
  SetJobs(1);
  const SoundClassifier classifier = TrainSounds(takes, {"UP", "DOWN"}, SoundFrontEnd(16000));
  SetJobs(0);
  EXPECT_EQ(TrainSounds(takes, {"UP", "DOWN"}, SoundFrontEnd(16000)).Bytes(), classifier.Bytes());
  for (int state = 0; state < kHmmStates; ++state) {
    EXPECT_NEAR(classifier.gmms.means(state, 1), 6 * (state - 1), 0.7);
    EXPECT_NEAR(classifier.gmms.means(kHmmStates + state, 1), 6 * (1 - state), 0.7);
  }
  EXPECT_NEAR(classifier.transitions[0][0][0], 1 - 1 / 8.5, 0.04);
  EXPECT_LT(classifier.transitions[0][0][2], 0.005);
  EXPECT_EQ(Accuracy(classifier, Glides(20, 0, random)), 1);
  EXPECT_ERROR(TrainSounds(takes, {"UP", "DOWN", "OO"}, SoundFrontEnd(16000)), "no take of");
}

TEST(TrainSounds, DiscriminativeStepsRaiseThePosteriorOfTheRightSound) {
  Random random(2);
  std::vector<SoundTake> takes;
  for (int i = 0; i < 200; ++i) {
    takes.push_back(TakeOf("LOW", {random.Normal() - 1}, 1, random));
    takes.push_back(TakeOf("HIGH", {random.Normal() + 1}, 1, random));
  }
  const auto log_posterior = [&](int steps) {
    const auto costs =
        ScoreTakes(TrainSounds(takes, {"LOW", "HIGH"}, SoundFrontEnd(16000), {steps}), takes);
    double sum = 0;
    for (int i = 0; i < Size(takes); ++i) {
      sum -= std::log1p(std::exp(costs[i][i % 2] - costs[i][1 - i % 2]));
    }
    return sum;
  };
  EXPECT_GT(log_posterior(2), log_posterior(0) + 10);
}

TEST(AdaptSounds, FollowsTheTakesAndNotTheNames) {
  Random random(3);
  const SoundClassifier typical =
      TrainSounds(Glides(20, 0, random), {"UP", "DOWN"}, SoundFrontEnd(16000));
  std::vector<SoundTake> takes = Glides(30, 2, random);
  for (SoundTake& take : takes) take.sound = take.sound == "UP" ? "DOWN" : "UP";
  const SoundClassifier adapted = AdaptSounds(takes, typical.sounds, typical);
  EXPECT_EQ(Accuracy(typical, takes), 0);
  EXPECT_EQ(Accuracy(adapted, takes), 1);
  EXPECT_NEAR(adapted.gmms.means(0, 1), 8, 0.7);
}

ConfusionCounts VowelCounts(const std::vector<std::vector<double>>& rows) {
  ConfusionCounts counts((ConfusionPhones(PhoneSet(SevenVowels()))));
  for (int row = 0; row < Size(rows); ++row) {
    std::copy(rows[row].begin(), rows[row].end(),
              counts.pairs.Row(kFirstSpeechPhone + row) + kFirstSpeechPhone);
  }
  return counts;
}

enum Vowel { kUw = kFirstSpeechPhone, kOw, kIy, kAe, kAo, kEy, kAy };

TEST(ChooseSounds, AgreesWithACaseWorkedOnPaper) {
  // OW is always heard as AO, which does no harm. IY and AE are one sound.
  const ConfusionCounts counts = VowelCounts({{9, 0, 1, 0, 0, 0, 0},
                                              {0, 0, 0, 0, 10, 0, 0},
                                              {0, 0, 7, 3, 0, 0, 0},
                                              {1, 0, 5, 4, 0, 0, 0},
                                              {5, 0, 0, 0, 5, 0, 0},
                                              {0, 0, 0, 0, 0, 6, 4},
                                              {0, 0, 0, 0, 0, 5, 5}});
  EXPECT_THAT(Reliabilities(counts, {kUw, kOw, kIy}), ElementsAre(DoubleNear(0.9, 1e-9), 1, 1));
  EXPECT_THAT(ChooseSounds(counts, 0.9), ElementsAre(kUw, kOw, kIy, kEy));
  EXPECT_THAT(ChooseSounds(counts, 1), ElementsAre(kOw, kIy, kEy));
}

TEST(ChooseSounds, DoesNotTrustWhatWasHeardOnce) {
  const ConfusionCounts counts = VowelCounts({{1, 1, 1, 0, 0, 0, 0}, {0, 0, 0, 1, 1, 1, 0}});
  EXPECT_THAT(Reliabilities(counts, {kUw, kOw}), ElementsAre(0.5, 0.5));
  EXPECT_ERROR(ChooseSounds(counts, 0.9), "the best, UW and OW, reach 50%");
}

RC_GTEST_PROP(ChooseSounds, KeepsOneOfEachPlantedGroupOfMergedSounds, (unsigned seed)) {
  // The sounds of a group are heard alike: as any of the group, at random.
  Random random(seed);
  std::vector<int> groups{0, 1};
  while (groups.size() < 7) groups.push_back(random.Below(5));
  random.Shuffle(groups);
  std::vector<std::vector<double>> rows(7, std::vector<double>(7));
  for (int sound = 0; sound < 7; ++sound) {
    for (int takes = 0; takes < 30;) {
      const int heard = random.Below(7);
      if (groups[heard] != groups[sound]) continue;
      ++rows[sound][heard];
      ++takes;
    }
  }
  std::vector<int> kept;
  for (const Phone sound : ChooseSounds(VowelCounts(rows), 0.9))
    kept.push_back(groups[sound - kUw]);
  std::sort(kept.begin(), kept.end());
  std::sort(groups.begin(), groups.end());
  groups.erase(std::unique(groups.begin(), groups.end()), groups.end());
  RC_ASSERT(kept == groups);
}

}  // namespace
}  // namespace meant::testing
