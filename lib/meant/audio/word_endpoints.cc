#include "meant/audio/word_endpoints.h"

#include <algorithm>
#include <cmath>
#include <numeric>
#include <vector>

namespace meant {
namespace {

constexpr int kStepsPerSecond = 100;
/// Anything briefer is a click.
constexpr int kLeastLoudSteps = 4;
/// The closure of a stop may part a word's weak edge from the rest.
constexpr int kLongestGapSteps = 12;
constexpr int kLongestFricativeSteps = 25;
/// The background is the quietest fifth, or this much if less: a long phrase may have little.
constexpr int kMostBackgroundSteps = 30;
/// The upper level is at most so far under the peak, and the lower one so far.
constexpr float kUpperDepthDb = 15;
constexpr float kLowerDepthDb = 40;
constexpr float kLowerRiseDb = 5;
/// Crossings a second, which voiced sounds stay under.
constexpr float kLeastFricativeCrossings = 2500;
constexpr float kFricativeDeviations = 3;

struct Step {
  float db;
  float crossings;
};

Step Measure(Span<const float> samples) {
  const auto size = static_cast<double>(samples.size());
  const double mean = std::accumulate(samples.begin(), samples.end(), 0.0) / size;
  double energy = 0;
  int crossings = 0;
  for (int n = 0; n < Size(samples); ++n) {
    energy += (samples[n] - mean) * (samples[n] - mean);
    crossings += n > 0 && (samples[n] > mean) != (samples[n - 1] > mean) ? 1 : 0;
  }
  return {static_cast<float>(10 * std::log10(energy / size + 1e-20)),
          static_cast<float>(crossings * kStepsPerSecond)};
}

struct Thresholds {
  explicit Thresholds(std::vector<Step> steps) {
    std::sort(steps.begin(), steps.end(), [](Step a, Step b) { return a.db < b.db; });
    const float peak = steps[Size(steps) - kLeastLoudSteps].db;
    const int quiet = std::clamp(Size(steps) / 5, 1, kMostBackgroundSteps);
    const float background = steps[quiet / 2].db;
    upper_db = std::max(peak - kUpperDepthDb, (background + peak) / 2);
    lower_db = std::min(std::max(peak - kLowerDepthDb, background + kLowerRiseDb), upper_db);

    float sum = 0, squares = 0;
    for (int i = 0; i < quiet; ++i) {
      sum += steps[i].crossings / static_cast<float>(quiet);
      squares += steps[i].crossings * steps[i].crossings / static_cast<float>(quiet);
    }
    const float deviation = std::sqrt(std::max(squares - sum * sum, 0.0F));
    crossings = std::max(sum + kFricativeDeviations * deviation, kLeastFricativeCrossings);
  }

  float upper_db, lower_db, crossings;
};

/// The first step of the word, or the number of steps if it has none.
int FindStart(const std::vector<Step>& steps, const Thresholds& least) {
  const auto loud = std::search_n(steps.begin(), steps.end(), kLeastLoudSteps, least.upper_db,
                                  [](Step step, float db) { return step.db >= db; });
  int start = static_cast<int>(loud - steps.begin());
  if (loud == steps.end()) return start;
  // One step alone may pass either test by chance.
  const auto extend = [&](int limit, const auto& passes) {
    for (int i = start - 1; i >= std::max({limit, start - kLongestGapSteps, 0}); --i) {
      if (passes(steps[i]) && passes(steps[i + 1])) start = i;
    }
  };
  extend(0, [&](Step step) { return step.db >= least.lower_db; });
  extend(start - kLongestFricativeSteps,
         [&](Step step) { return step.crossings > least.crossings; });
  return start;
}

}  // namespace

SampleRange FindWord(const Audio& audio) {
  const std::size_t step = std::max(audio.sample_rate / kStepsPerSecond, 2);
  std::vector<Step> steps;
  for (std::size_t begin = 0; begin + step <= audio.samples.size(); begin += step) {
    steps.push_back(Measure({&audio.samples[begin], step}));
  }
  const auto& samples = audio.samples;
  if (Size(steps) < kLeastLoudSteps ||
      std::equal(samples.begin() + 1, samples.end(), samples.begin())) {
    return {0, 0};
  }
  const Thresholds least(steps);
  const std::size_t first = FindStart(steps, least);
  if (first == steps.size()) return {0, 0};
  std::reverse(steps.begin(), steps.end());
  return {first * step, (steps.size() - FindStart(steps, least)) * step};
}

}  // namespace meant
