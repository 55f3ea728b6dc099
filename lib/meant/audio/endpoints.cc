#include "meant/audio/endpoints.h"

#include <algorithm>
#include <cmath>
#include <cstdint>
#include <numeric>

#include "meant/audio/activity.h"

namespace meant {
namespace {

/// The background that is kept beside a sound, in steps of 10 ms.
constexpr std::size_t kMarginSteps = 30;
/// Filling is at least 50 dB under the peak: a tightly cut word's "background" is its own speech.
constexpr float kLoudestFilling = 0.003F;

/// Drops the digital silence at both ends, and returns how many samples went from the start.
/// Zeros go however few they are, so that padding a recording changes nothing at all.
std::size_t DropPadding(Audio& audio) {
  std::vector<float>& samples = audio.samples;
  SampleRange kept{0, samples.size()};
  for (const SampleRange& silence : FindDigitalSilences(samples, audio.sample_rate)) {
    if (silence.begin == 0) kept.begin = silence.end;
    if (silence.end == samples.size()) kept.end = std::max(silence.begin, kept.begin);
  }
  while (kept.size() > 0 && samples[kept.begin] == 0) ++kept.begin;
  while (kept.size() > 0 && samples[kept.end - 1] == 0) --kept.end;
  samples.resize(kept.end);
  samples.erase(samples.begin(), samples.begin() + static_cast<std::ptrdiff_t>(kept.begin));
  return kept.begin;
}

/// Takes the mean of what lies outside `silences` from every sample.
void RemoveOffset(std::vector<float>& samples, const std::vector<SampleRange>& silences) {
  double sum =
      std::reduce(samples.begin(), samples.end(), 0.0, [](double a, double b) { return a + b; });
  std::size_t count = samples.size();
  for (const SampleRange& silence : silences) {
    sum -= samples[silence.begin] * static_cast<double>(silence.size());
    count -= silence.size();
  }
  const auto mean = static_cast<float>(count > 0 ? sum / static_cast<double>(count) : 0);
  for (float& sample : samples) sample -= mean;
}

/// Writes white noise that is the same on every run and machine.
void FillWithNoise(Span<float> samples, float rms) {
  const float scale = rms * std::sqrt(3.0F) / 0x1p31F;
  std::uint32_t state = 1;
  for (float& sample : samples) {
    state = state * 1664525 + 1013904223;
    sample = scale * (static_cast<float>(state) - 0x1p31F);
  }
}

/// Every sound with its margins, merged where they touch.
std::vector<SampleRange> RangesToKeep(const Activity& activity, std::size_t size) {
  std::vector<SampleRange> ranges;
  if (activity.HasSpeech()) {
    for (std::size_t i = 0; i < activity.rise_db.size(); ++i) {
      if (activity.IsQuiet(i)) continue;
      const std::size_t begin = (i - std::min(i, kMarginSteps)) * activity.step;
      if (ranges.empty() || begin > ranges.back().end) ranges.push_back({begin, begin});
      ranges.back().end = std::min((i + 1 + kMarginSteps) * activity.step, size);
    }
  }
  // Where nothing stands out, there is no telling what is background.
  if (ranges.empty()) ranges.push_back({0, size});
  return ranges;
}

}  // namespace

double TimeMap::ToOriginal(double seconds) const {
  if (stretches.empty()) return seconds;
  const auto after = std::upper_bound(
      stretches.begin() + 1, stretches.end(), seconds,
      [](double time, const Stretch& stretch) { return time < stretch.trimmed_start; });
  return after[-1].original_start + (seconds - after[-1].trimmed_start);
}

Audio TrimSilences(Audio audio, TimeMap* times) {
  if (times != nullptr) times->stretches.clear();
  const std::size_t dropped = DropPadding(audio);
  std::vector<float>& samples = audio.samples;
  if (samples.empty()) return audio;

  const Activity activity = MeasureActivity(samples, audio.sample_rate);
  const std::vector<SampleRange> silences = FindDigitalSilences(samples, audio.sample_rate);
  RemoveOffset(samples, silences);
  for (const SampleRange& silence : silences) {
    FillWithNoise({&samples[silence.begin], silence.size()},
                  std::min(activity.background_rms, kLoudestFilling * activity.peak_rms));
  }

  std::size_t size = 0;
  const double rate = audio.sample_rate;
  for (const SampleRange& range : RangesToKeep(activity, samples.size())) {
    if (times != nullptr) {
      times->stretches.push_back(
          {static_cast<double>(size) / rate, static_cast<double>(dropped + range.begin) / rate});
    }
    if (size < range.begin) {
      std::copy(samples.data() + range.begin, samples.data() + range.end, samples.data() + size);
    }
    size += range.size();
  }
  samples.resize(size);
  return audio;
}

bool HasSpeech(const Audio& audio) {
  return MeasureActivity(audio.samples, audio.sample_rate).HasSpeech();
}

}  // namespace meant
