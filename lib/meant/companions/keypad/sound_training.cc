#include "meant/companions/keypad/sound_training.h"

#include <fmt/core.h>

#include <algorithm>
#include <numeric>

#include "meant/base/error.h"
#include "meant/base/parallel.h"
#include "meant/base/text.h"
#include "meant/gmm/kernels.h"
#include "meant/hmm/acoustic/gmm_scorer.h"
#include "meant/hmm/adapt/map.h"
#include "meant/hmm/train/reestimation.h"
#include "meant/hmm/train/train.h"

namespace meant {
namespace {

constexpr int kTakesForEachGaussian = 100;
constexpr int kMostGaussians = 16;
constexpr int kStepsAtEachSize = 3;
constexpr int kLeastTakesToDiscriminate = 200;
constexpr double kFloorForFewTakes = 0.5;

struct Example {
  int sound;
  Matrix features;
};

std::vector<Example> ExamplesOf(const std::vector<SoundTake>& takes,
                                const std::vector<std::string>& sounds, const FrontEnd& front_end) {
  if (Size(sounds) < 2 || Size(sounds) > kMostSounds) {
    throw InputError(fmt::format("a classifier needs from 2 to {} sounds, and there are {}",
                                 kMostSounds, sounds.size()));
  }
  const std::vector<std::string> present = SoundsOf(takes);
  for (const std::string& sound : sounds) {
    if (std::count(present.begin(), present.end(), sound) == 0) {
      throw InputError("there is no take of the sound " + Quoted(sound));
    }
  }
  return ParallelMap(Size(takes), [&](int i) {
    const auto sound = std::find(sounds.begin(), sounds.end(), takes[i].sound) - sounds.begin();
    return Example{static_cast<int>(sound), front_end.Features(takes[i].cepstra)};
  });
}

std::vector<Occupancy> OccupanciesOf(const Matrix& states, int sound, float weight) {
  std::vector<Occupancy> occupancies;
  for (int t = 0; t < states.rows(); ++t) {
    for (int state = 0; state < kHmmStates; ++state) {
      if (states(t, state) < kLeastShare) continue;
      occupancies.push_back({t, sound * kHmmStates + state, weight * states(t, state), 0});
    }
  }
  return occupancies;
}

struct Stats {
  explicit Stats(const GmmSet& set) : gmms(set), transitions(set.num_pdfs(), kHmmStates) {}
  Stats& operator+=(const Stats& other) {
    gmms += other.gmms;
    transitions += other.transitions;
    return *this;
  }

  GmmStats gmms;
  /// From each pdf to each state of its sound.
  DoubleMatrix transitions;
};

/// As if each state held a third of every take.
GmmStats EvenStats(const GmmSet& gmms, const std::vector<Example>& examples) {
  const PackedGmms packed(gmms);
  return ParallelSum(Size(examples), GmmStats(gmms), [&](int i, GmmStats& stats) {
    const auto& [sound, features] = examples[i];
    Matrix states(features.rows(), kHmmStates);
    for (int t = 0; t < states.rows(); ++t) states(t, t * kHmmStates / states.rows()) = 1;
    stats.Add(packed, OccupanciesOf(states, sound, 1), features);
  });
}

Stats Expect(const SoundClassifier& classifier, const std::vector<Example>& examples) {
  const PackedGmms packed(classifier.gmms);
  return ParallelSum(Size(examples), Stats(classifier.gmms), [&](int i, Stats& stats) {
    const auto& [sound, features] = examples[i];
    GmmScorer scorer(packed, features);
    const SkipPosteriors posteriors =
        SkipForwardBackward(classifier.transitions[sound], StateCosts(scorer, sound * kHmmStates));
    stats.gmms.Add(packed, OccupanciesOf(posteriors.states, sound, 1), features);
    for (int from = 0; from < kHmmStates; ++from) {
      for (int to = from; to < kHmmStates; ++to) {
        stats.transitions(sound * kHmmStates + from, to) += posteriors.transitions(from, to);
      }
    }
  });
}

/// One made-up frame that moves as at the start keeps every transition possible.
void ReestimateTransitions(const DoubleMatrix& counts, std::vector<Transitions>& transitions) {
  for (int pdf = 0; pdf < counts.rows(); ++pdf) {
    const int from = pdf % kHmmStates;
    const double total = std::accumulate(counts.Row(pdf), counts.Row(pdf) + kHmmStates, 1.0);
    for (int to = from; to < kHmmStates; ++to) {
      transitions[pdf / kHmmStates][from][to] =
          static_cast<float>((counts(pdf, to) + kFirstTransitions[from][to]) / total);
    }
  }
}

/// The takes as the classifier hears them: each counts for every sound by its posterior, which is
/// taken from an average frame.
GmmStats HeardStats(const SoundClassifier& classifier, const std::vector<Example>& examples) {
  constexpr float kLeastPosterior = 0.01F;
  const PackedGmms packed(classifier.gmms);
  return ParallelSum(Size(examples), GmmStats(classifier.gmms), [&](int i, GmmStats& stats) {
    const Matrix& features = examples[i].features;
    GmmScorer scorer(packed, features);
    std::vector<Matrix> costs;
    std::vector<float> posteriors;
    for (const Transitions& transitions : classifier.transitions) {
      costs.push_back(StateCosts(scorer, Size(costs) * kHmmStates));
      const double log_likelihood = SkipLogLikelihood(transitions, costs.back());
      posteriors.push_back(static_cast<float>(log_likelihood / features.rows()));
    }
    NormaliseLogs(posteriors.data(), Size(posteriors));
    for (int sound = 0; sound < Size(costs); ++sound) {
      if (posteriors[sound] < kLeastPosterior) continue;
      const Matrix states = SkipForwardBackward(classifier.transitions[sound], costs[sound]).states;
      stats.Add(packed, OccupanciesOf(states, sound, posteriors[sound]), features);
    }
  });
}

/// Extended Baum-Welch: towards the frames that were intended, and away from those that were heard.
void Discriminate(const GmmStats& intended, const GmmStats& heard, GmmSet& gmms) {
  constexpr double kLeastInertia = 50;  // In frames.
  constexpr double kLeastVarianceShare = 0.5;
  for (int g = 0; g < gmms.num_gaussians(); ++g) {
    const double inertia = heard.frames[g] + kLeastInertia;
    const double frames = intended.frames[g] - heard.frames[g] + inertia;
    for (int i = 0; i < gmms.dimension(); ++i) {
      const double mean = gmms.means(g, i), variance = gmms.variances(g, i);
      const double sum = intended.sums(g, i) - heard.sums(g, i) + inertia * mean;
      const double square =
          intended.squares(g, i) - heard.squares(g, i) + inertia * (variance + mean * mean);
      const double moved = sum / frames;
      gmms.means(g, i) = static_cast<float>(moved);
      gmms.variances(g, i) = static_cast<float>(
          std::max(square / frames - moved * moved, kLeastVarianceShare * variance));
    }
  }
}

/// The typical sound that costs least over the takes of each of `sounds`.
std::vector<int> NearestSounds(const SoundClassifier& typical, const std::vector<SoundTake>& takes,
                               const std::vector<Example>& examples, int num_sounds) {
  DoubleMatrix totals(num_sounds, Size(typical.sounds));
  const std::vector<std::vector<float>> costs = ScoreTakes(typical, takes);
  for (int i = 0; i < Size(takes); ++i) {
    for (int k = 0; k < totals.cols(); ++k) totals(examples[i].sound, k) += costs[i][k];
  }
  std::vector<int> nearest(num_sounds);
  for (int sound = 0; sound < num_sounds; ++sound) nearest[sound] = ArgMin(totals.RowSpan(sound));
  return nearest;
}

GmmSet MixturesOf(const GmmSet& all, const std::vector<int>& sounds) {
  GmmSet gmms;
  std::vector<int> gaussians;
  for (const int sound : sounds) {
    for (int pdf = sound * kHmmStates; pdf < (sound + 1) * kHmmStates; ++pdf) {
      for (int g = all.firsts[pdf]; g < all.firsts[pdf + 1]; ++g) gaussians.push_back(g);
      gmms.firsts.push_back(Size(gaussians));
    }
  }
  gmms.weights = MapEach(gaussians, [&](int g) { return all.weights[g]; });
  gmms.means = all.means.PickRows(gaussians);
  gmms.variances = all.variances.PickRows(gaussians);
  return gmms;
}

/// Widens each Gaussian by MAP to hold frames that lie far from it. None narrows, since the frames
/// of a few takes are much more alike than the next take will be.
void Widen(const GmmSet& prior, const GmmStats& stats, GmmSet& gmms) {
  constexpr double kPriorFrames = 100;
  for (int g = 0; g < gmms.num_gaussians(); ++g) {
    const double frames = stats.frames[g];
    for (int i = 0; i < gmms.dimension(); ++i) {
      const double mean = gmms.means(g, i), typical = prior.variances(g, i);
      const double scatter = stats.squares(g, i) - mean * (2 * stats.sums(g, i) - frames * mean);
      const double variance = (scatter + kPriorFrames * typical) / (frames + kPriorFrames);
      gmms.variances(g, i) = static_cast<float>(std::max(variance, typical));
    }
  }
}

}  // namespace

FrontEnd SoundFrontEnd(int sample_rate, Analysis analysis) {
  return {Mfcc(DefaultMfccOptions(sample_rate)), {}, analysis};
}

SoundClassifier TrainSounds(const std::vector<SoundTake>& takes,
                            const std::vector<std::string>& sounds, const FrontEnd& front_end,
                            const SoundTrainingOptions& options) {
  const std::vector<Example> examples = ExamplesOf(takes, sounds, front_end);
  const int num_pdfs = kHmmStates * Size(sounds), usual_takes = Size(takes) / Size(sounds);
  const int gaussians = std::clamp(usual_takes / kTakesForEachGaussian, 1, kMostGaussians);
  ReestimationOptions floors;
  // The frames of a few takes are much more alike than the next take will be.
  if (gaussians == 1) floors.variance_floor = kFloorForFewTakes;

  SoundClassifier classifier{front_end,
                             sounds,
                             {sounds.size(), kFirstTransitions},
                             UnitGaussians(num_pdfs, front_end.dimension())};
  GmmSet& gmms = classifier.gmms;
  gmms = Reestimate(gmms, EvenStats(gmms, examples), floors);
  for (int size = 1;; size = std::min(2 * size, gaussians)) {
    std::vector<double> frames;
    for (int step = 0; step < kStepsAtEachSize; ++step) {
      const Stats stats = Expect(classifier, examples);
      frames = FramesOfPdfs(gmms, stats.gmms);
      gmms = Reestimate(gmms, stats.gmms, floors);
      ReestimateTransitions(stats.transitions, classifier.transitions);
    }
    if (size == gaussians) break;
    gmms = SplitMixtures(gmms, frames, num_pdfs * std::min(2 * size, gaussians));
  }
  if (usual_takes < kLeastTakesToDiscriminate) return classifier;
  for (int step = 0; step < options.discriminative_steps; ++step) {
    Discriminate(Expect(classifier, examples).gmms, HeardStats(classifier, examples), gmms);
  }
  return classifier;
}

SoundClassifier AdaptSounds(const std::vector<SoundTake>& takes,
                            const std::vector<std::string>& sounds,
                            const SoundClassifier& typical) {
  const std::vector<Example> examples = ExamplesOf(takes, sounds, typical.front_end);
  const std::vector<int> nearest = NearestSounds(typical, takes, examples, Size(sounds));
  const GmmSet prior = MixturesOf(typical.gmms, nearest);
  SoundClassifier classifier{typical.front_end, sounds, {}, prior};
  for (const int sound : nearest) classifier.transitions.push_back(typical.transitions[sound]);

  // To MAP, each sound is a phone with no context.
  const int num_phones = kSilence + Size(sounds);
  const HmmSet hmms{num_phones, ContextTree::Monophone(num_phones),
                    std::vector<float>(prior.num_pdfs())};
  for (int step = 0; step < kStepsAtEachSize; ++step) {
    const Stats stats = Expect(classifier, examples);
    classifier.gmms.means = EstimateMapMeans(hmms, prior, stats.gmms);
    Widen(prior, stats.gmms, classifier.gmms);
    ReestimateTransitions(stats.transitions, classifier.transitions);
  }
  return classifier;
}

}  // namespace meant
