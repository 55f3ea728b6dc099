#include "meant/pretrained/word_times.h"

#include <algorithm>

namespace meant {
namespace {

/// A stop's closure is shorter. Both ends count as pauses, however short.
std::vector<WordTime> FindPauses(const Activity& activity) {
  constexpr int kLeastSteps = 15;
  constexpr double kRate = Activity::kStepsPerSecond;
  std::vector<WordTime> pauses;
  for (int start = 0, steps = Size(activity.rise_db), end = 0; start <= steps; start = ++end) {
    while (end < steps && activity.IsQuiet(end)) ++end;
    if (end - start >= kLeastSteps || start == 0 || end == steps)
      pauses.push_back({start / kRate, end / kRate});
  }
  return pauses;
}

}  // namespace

std::vector<WordTime> BetweenPauses(const std::vector<double>& borders, const Activity& activity) {
  constexpr double kReachSeconds = 0.3;
  const auto distance = [&](int border, const WordTime& pause) {
    return std::max(pause.start_seconds - borders[border], borders[border] - pause.end_seconds);
  };
  // Each pause goes to the nearest border, which takes the nearest that it is given.
  std::vector<WordTime> gaps;
  for (const double border : borders) gaps.push_back({border, border});
  std::vector<double> reaches(borders.size(), kReachSeconds);
  for (const WordTime& pause : FindPauses(activity)) {
    int nearest = 0;
    for (int border = 1; border < Size(borders); ++border) {
      if (distance(border, pause) < distance(nearest, pause)) nearest = border;
    }
    if (distance(nearest, pause) >= reaches[nearest]) continue;
    reaches[nearest] = distance(nearest, pause);
    gaps[nearest] = pause;
  }
  std::vector<WordTime> words;
  for (int word = 0; word + 1 < Size(gaps); ++word) {
    const double start = std::max(gaps[word].end_seconds, word > 0 ? words.back().end_seconds : 0);
    words.push_back({start, std::max(start, gaps[word + 1].start_seconds)});
  }
  return words;
}

}  // namespace meant
