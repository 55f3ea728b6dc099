#include "meant/audio/activity.h"

#include <algorithm>
#include <array>
#include <cmath>

namespace meant {
namespace {

/// x[n] - x[n - lag] is a filter that blocks DC and first peaks at half a cycle per lag. These
/// peaks listen for voicing, for the first formant, and for frication.
constexpr std::array<int, 3> kPeaksHz{330, 1000, 8000};
/// The median of this many steps passes over clicks.
constexpr std::size_t kMedianSteps = 7;
/// The background is the level that a tenth of the steps, or this many if fewer, stay under.
constexpr std::size_t kBackgroundSteps = 20;
constexpr float kLeastSpeechRangeDb = 5.5F;
/// A step is quiet under this share of the range, and never more than so many dB up.
constexpr float kQuietShare = 0.3F;
constexpr float kMostQuietRiseDb = 5;

/// The mean square of x[n] - x[n - lag] from `begin`, which is at least `lag`, to `end`.
float DifferencePower(const float* x, std::size_t begin, std::size_t end, std::size_t lag) {
  constexpr std::size_t kLanes = 8;  // separate sums, so that the compiler may vectorise
  std::array<float, kLanes> sums{};
  std::size_t n = begin;
  for (; n + kLanes <= end; n += kLanes) {
    for (std::size_t lane = 0; lane < kLanes; ++lane) {
      const float difference = x[n + lane] - x[n + lane - lag];
      sums[lane] += difference * difference;
    }
  }
  float sum = 0;
  for (; n < end; ++n) sum += (x[n] - x[n - lag]) * (x[n] - x[n - lag]);
  for (const float part : sums) sum += part;
  return sum / static_cast<float>(end - begin);
}

/// The smoothed power in one band at each of the steps that `live` lists.
std::vector<float> BandLevels(Span<const float> samples, std::size_t step, std::size_t lag,
                              const std::vector<std::size_t>& live) {
  std::vector<float> powers(live.size());
  for (std::size_t i = 0; i < live.size(); ++i) {
    powers[i] =
        DifferencePower(samples.data(), std::max(live[i] * step, lag), (live[i] + 1) * step, lag);
  }
  // Two steps hold a whole cycle of mains hum.
  for (std::size_t i = 0; i + 1 < powers.size(); ++i) powers[i] = (powers[i] + powers[i + 1]) / 2;
  powers.back() = powers[std::max<std::size_t>(powers.size(), 2) - 2];

  std::vector<float> levels(powers.size());
  for (std::size_t i = 0; i < powers.size(); ++i) {
    const std::size_t first = i - std::min(i, kMedianSteps / 2);
    const std::size_t count = std::min(i + kMedianSteps / 2 + 1, powers.size()) - first;
    std::array<float, kMedianSteps> near{};
    std::copy_n(&powers[first], count, near.begin());
    std::nth_element(near.begin(), near.begin() + (count - 1) / 2, near.begin() + count);
    levels[i] = near[(count - 1) / 2];
  }
  return levels;
}

/// The steps that no digital silence touches.
std::vector<std::size_t> LiveSteps(Span<const float> samples, int sample_rate, std::size_t step) {
  std::vector<std::size_t> live;
  std::size_t next = 0;
  const auto add_until = [&](std::size_t sample) {
    for (; next < sample / step; ++next) live.push_back(next);
  };
  for (const SampleRange& silence : FindDigitalSilences(samples, sample_rate)) {
    add_until(silence.begin);
    next = (silence.end + step - 1) / step;
  }
  add_until(samples.size());
  return live;
}

}  // namespace

std::vector<SampleRange> FindDigitalSilences(Span<const float> samples, int sample_rate) {
  const std::size_t shortest = std::max(sample_rate / 50, 2);
  std::vector<SampleRange> runs;
  // A run that is long enough holds one of the probes, so most samples are never looked at.
  for (std::size_t probe = 0; probe < samples.size();) {
    SampleRange run{probe, probe + 1};
    while (run.begin > 0 && samples[run.begin - 1] == samples[probe]) --run.begin;
    while (run.end < samples.size() && samples[run.end] == samples[probe]) ++run.end;
    if (run.size() >= shortest) runs.push_back(run);
    probe = run.end + shortest - 1;
  }
  return runs;
}

bool Activity::HasSpeech() const { return range_db >= kLeastSpeechRangeDb; }

bool Activity::IsQuiet(std::size_t index) const {
  return rise_db[index] <= std::min(kQuietShare * range_db, kMostQuietRiseDb);
}

Activity MeasureActivity(Span<const float> samples, int sample_rate) {
  Activity activity;
  activity.step = std::max(sample_rate / Activity::kStepsPerSecond, 2);
  activity.rise_db.assign(samples.size() / activity.step, 0);
  const std::vector<std::size_t> live = LiveSteps(samples, sample_rate, activity.step);
  if (live.empty()) return activity;

  std::vector<float> rises(live.size(), 1);
  float least_background = HUGE_VALF;
  float highest_peak = 0;
  for (const int peak_hz : kPeaksHz) {
    const std::size_t lag = std::max(sample_rate / (2 * peak_hz), 1);
    const std::vector<float> levels = BandLevels(samples, activity.step, lag, live);
    std::vector<float> ranked = levels;
    const auto rank = static_cast<std::ptrdiff_t>(std::min(ranked.size() / 10, kBackgroundSteps));
    std::nth_element(ranked.begin(), ranked.begin() + rank, ranked.end());
    const float background = ranked[rank];
    least_background = std::min(least_background, background);
    highest_peak = std::max(highest_peak, *std::max_element(levels.begin(), levels.end()));
    // A band may be empty, as when it falls on a pure tone's null; rounding must not rise over it.
    const float reference = std::max(background, 1e-9F * highest_peak);
    if (reference == 0) continue;
    for (std::size_t i = 0; i < live.size(); ++i) {
      rises[i] = std::max(rises[i], levels[i] / reference);
    }
  }
  for (std::size_t i = 0; i < live.size(); ++i) {
    activity.rise_db[live[i]] = 10 * std::log10(rises[i]);
    activity.range_db = std::max(activity.range_db, activity.rise_db[live[i]]);
  }
  // Differencing doubles the power of white noise.
  activity.background_rms = std::sqrt(least_background / 2);
  activity.peak_rms = std::sqrt(highest_peak / 2);
  return activity;
}

}  // namespace meant
