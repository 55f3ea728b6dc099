#include "meant/companions/keypad/sound_bigram.h"

#include <cmath>
#include <numeric>

#include "meant/base/span.h"

namespace meant {
namespace {

void WriteCosts(const double* counts, int size, float* costs) {
  constexpr double kLeastCount = 1e-4;  // Of about two for an average key.
  const double total = std::accumulate(counts, counts + size, size * kLeastCount);
  for (int i = 0; i < size; ++i) {
    costs[i] = static_cast<float>(-std::log((counts[i] + kLeastCount) / total));
  }
}

}  // namespace

SoundBigram SoundBigram::Even(int num_sounds) {
  const float cost = std::log(static_cast<float>(num_sounds));
  return {std::vector<float>(num_sounds, cost), Matrix(num_sounds, num_sounds, cost)};
}

SoundBigram SoundBigram::OfTyping(const Layout& layout, const KeyStatistics& statistics) {
  const int n = layout.num_sounds;
  const auto space = static_cast<int>(layout.keys.find(kSpaceKey));
  std::vector<double> firsts(n);
  DoubleMatrix counts(n, n);
  for (int key = 0; key < Size(layout.codes); ++key) {
    const Code& code = layout.codes[key];
    firsts[code[0]] += statistics.pairs(space, key);
    for (int i = 1; i < Size(code); ++i)
      counts(code[i - 1], code[i]) += statistics.frequencies[key];
    for (int next = 0; next < Size(layout.codes); ++next) {
      counts(code.back(), layout.codes[next][0]) += statistics.pairs(key, next);
    }
  }
  SoundBigram bigram = Even(n);
  WriteCosts(firsts.data(), n, bigram.first_costs.data());
  for (int sound = 0; sound < n; ++sound) WriteCosts(counts.Row(sound), n, bigram.costs.Row(sound));
  return bigram;
}

std::vector<int> SoundBigram::BestSounds(const std::vector<std::vector<float>>& takes) const {
  if (takes.empty()) return {};
  const int n = costs.rows(), last = Size(takes) - 1;
  DoubleMatrix totals(Size(takes), n, HUGE_VAL);
  BasicMatrix<int> befores(Size(takes), n);
  for (int sound = 0; sound < n; ++sound) totals(0, sound) = first_costs[sound] + takes[0][sound];
  for (int t = 1; t <= last; ++t) {
    for (int before = 0; before < n; ++before) {
      for (int sound = 0; sound < n; ++sound) {
        const double total = totals(t - 1, before) + costs(before, sound) + takes[t][sound];
        if (total >= totals(t, sound)) continue;
        totals(t, sound) = total;
        befores(t, sound) = before;
      }
    }
  }
  std::vector<int> sounds(takes.size());
  sounds[last] = ArgMin(totals.RowSpan(last));
  for (int t = last; t > 0; --t) sounds[t - 1] = befores(t, sounds[t]);
  return sounds;
}

}  // namespace meant
