#include "meant/audio/flaws.h"

#include <algorithm>
#include <cmath>

#include "meant/audio/activity.h"

namespace meant {

/// A waveform's peak is touched once or twice, and a ceiling again and again.
bool IsOverloaded(const std::vector<float>& samples) {
  constexpr float kNear = 0.985F;
  constexpr std::size_t kOneIn = 100;
  float peak = 0;
  for (const float sample : samples) peak = std::max(peak, std::abs(sample));
  std::size_t flat = 0, loud = 0;
  for (std::size_t i = 2; i < samples.size(); ++i) {
    loud += std::abs(samples[i]) > peak / 10 ? 1 : 0;
    flat += std::min(std::abs(samples[i]), std::abs(samples[i - 2])) > kNear * peak ? 1 : 0;
  }
  return flat > 8 + loud / kOneIn;
}

bool IsCutOff(const Audio& audio) {
  constexpr int kEdgeSteps = 6;
  constexpr float kUnderPeakDb = 15;
  const Activity activity = MeasureActivity(audio.samples, audio.sample_rate);
  const std::vector<float>& rises = activity.rise_db;
  if (!activity.HasSpeech() || Size(rises) < kEdgeSteps) return false;
  const auto is_loud = [&](float rise) {
    return rise > std::max(activity.range_db - kUnderPeakDb, activity.range_db / 2);
  };
  return std::any_of(rises.begin(), rises.begin() + kEdgeSteps, is_loud) ||
         std::any_of(rises.end() - kEdgeSteps, rises.end(), is_loud);
}

}  // namespace meant
