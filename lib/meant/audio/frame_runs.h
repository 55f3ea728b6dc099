// Stretches of frames that have something in common.
#pragma once

#include <vector>

namespace meant {

/// The frames from `begin` up to but not including `end`.
struct FrameRun {
  int begin;
  int end;

  int size() const { return end - begin; }
};

/// The runs of frames that pass `test`, joined across gaps of up to `most_gap`.
template <typename Test>
std::vector<FrameRun> RunsOf(FrameRun within, int most_gap, const Test& test) {
  std::vector<FrameRun> runs;
  for (int t = within.begin; t < within.end; ++t) {
    if (!test(t)) continue;
    if (runs.empty() || t - runs.back().end > most_gap) runs.push_back({t, t});
    runs.back().end = t + 1;
  }
  return runs;
}

}  // namespace meant
