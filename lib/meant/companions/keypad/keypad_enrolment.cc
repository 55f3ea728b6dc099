#include "meant/companions/keypad/keypad_enrolment.h"

#include <fmt/core.h>

#include <algorithm>
#include <map>

#include "meant/base/error.h"
#include "meant/base/text.h"
#include "meant/companions/keypad/sound_choice.h"
#include "meant/companions/keypad/sound_training.h"
#include "meant/gmm/kernels.h"

namespace meant {
namespace {

constexpr int kFolds = 5;
/// With fewer takes of each, two sounds that are the same too often look different.
constexpr int kLeastTakes = 8;

std::vector<SoundTake> WithEnoughTakes(std::vector<SoundTake> takes, Reporter& reporter) {
  std::map<std::string, int> counts;
  for (const SoundTake& take : takes) ++counts[take.sound];
  for (const auto& [sound, count] : counts) {
    if (count >= kLeastTakes) continue;
    reporter.Note(fmt::format("{} has {}, and needs {}; left out", Quoted(sound),
                              Counted(count, "take"), kLeastTakes));
  }
  takes.erase(
      std::remove_if(takes.begin(), takes.end(),
                     [&](const SoundTake& take) { return counts[take.sound] < kLeastTakes; }),
      takes.end());
  const int num_sounds = Size(SoundsOf(takes));
  if (num_sounds < 2 || num_sounds > kMostSounds) {
    throw InputError(fmt::format("a keypad needs from 2 to {} sounds with {} takes each; found {}",
                                 kMostSounds, kLeastTakes, num_sounds));
  }
  return takes;
}

/// The costs of each take under a classifier that `learn` made from the other folds. A fold is a
/// run of each sound's takes, since takes that follow each other are too much alike.
template <typename Learn>
std::vector<std::vector<float>> ScoreInFolds(const std::vector<SoundTake>& takes,
                                             const Learn& learn) {
  std::map<std::string, int> totals, seen;
  for (const SoundTake& take : takes) ++totals[take.sound];
  std::vector<int> folds(takes.size());
  for (int i = 0; i < Size(takes); ++i) {
    folds[i] = seen[takes[i].sound]++ * kFolds / totals[takes[i].sound];
  }
  std::vector<std::vector<float>> costs(takes.size());
  for (int fold = 0; fold < kFolds; ++fold) {
    std::vector<SoundTake> others;
    for (int i = 0; i < Size(takes); ++i) {
      if (folds[i] != fold) others.push_back(takes[i]);
    }
    const SoundClassifier classifier = learn(others);
    const SoundScorer scorer(classifier);
    for (int i = 0; i < Size(takes); ++i) {
      if (folds[i] == fold) costs[i] = scorer.Costs(takes[i].cepstra);
    }
  }
  return costs;
}

/// The scale under which the chosen sounds' takes are likeliest to be taken as they were intended.
float FitAcousticScale(const ConfusionModel& confusions, const std::vector<SoundTake>& takes,
                       const std::vector<std::vector<float>>& costs) {
  std::map<double, float> scales;
  for (const float scale : {0.5F, 0.7F, 1.0F, 1.4F, 2.0F}) {
    double total = 0;
    for (int i = 0; i < Size(takes); ++i) {
      const std::optional<Phone> sound = confusions.phones.intended.Find(takes[i].sound);
      if (!sound) continue;
      std::vector<float> logs = IntendedCosts(confusions, costs[i], scale);
      total += logs[*sound - kFirstSpeechPhone];
      for (float& value : logs) value = -value;
      total += NormaliseLogs(logs.data(), Size(logs));
    }
    scales.emplace(total, scale);
  }
  return scales.begin()->second;
}

/// P(taken for the column's sound | the row's), if each heard sound is read by its posteriors.
DoubleMatrix Slips(const ConfusionModel& confusions) {
  const DoubleMatrix& matrix = confusions.matrix;
  DoubleMatrix slips(matrix.rows() - kFirstSpeechPhone, matrix.rows() - kFirstSpeechPhone);
  for (Phone heard = kFirstSpeechPhone; heard < matrix.cols(); ++heard) {
    const auto given = [&](int sound) { return matrix(kFirstSpeechPhone + sound, heard); };
    double total = 0;
    for (int sound = 0; sound < slips.rows(); ++sound) total += given(sound);
    for (int intended = 0; intended < slips.rows(); ++intended) {
      for (int taken = 0; taken < slips.cols(); ++taken) {
        slips(intended, taken) += given(intended) * given(taken) / total;
      }
    }
  }
  return slips;
}

}  // namespace

Keypad EnrolKeypad(std::vector<SoundTake> takes, const FrontEnd& front_end, NgramModel words,
                   const KeypadOptions& options, Reporter& reporter) {
  takes = WithEnoughTakes(std::move(takes), reporter);
  for (SoundTake& take : takes) take.speaker.clear();
  Keypad keypad;
  keypad.mean = SubtractSpeakerMeans(takes).begin()->second;

  const std::vector<std::string> sounds = SoundsOf(takes);
  const auto learn = [&](const std::vector<SoundTake>& some) {
    if (!options.typical) return TrainSounds(some, sounds, front_end);
    return options.adapt ? AdaptSounds(some, sounds, *options.typical) : *options.typical;
  };
  keypad.classifier = learn(takes);
  const std::vector<std::vector<float>> costs = ScoreInFolds(takes, learn);
  keypad.counts = CountSounds({PhoneSet(sounds), PhoneSet(keypad.classifier.sounds)}, takes, costs);
  keypad.chosen = ChooseSounds(keypad.counts, options.reliability);
  const ConfusionModel confusions = keypad.Confusions();
  keypad.acoustic_scale = FitAcousticScale(confusions, takes, costs);

  keypad.words = std::move(words);
  const std::u32string keys = KeysFor(keypad.words);
  const KeyStatistics statistics(keys, keypad.words);
  keypad.layout = OrderedLayout(Size(keypad.chosen), keys, statistics.frequencies);
  if (options.place_keys) keypad.layout = PlaceKeys(keypad.layout, statistics, Slips(confusions));
  return keypad;
}

}  // namespace meant
