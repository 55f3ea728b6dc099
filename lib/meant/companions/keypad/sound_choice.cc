#include "meant/companions/keypad/sound_choice.h"

#include <fmt/core.h>

#include <algorithm>
#include <numeric>
#include <tuple>

#include "meant/base/error.h"
#include "meant/base/span.h"

namespace meant {
namespace {

constexpr double kRounding = 1e-9;

struct Rival {
  std::vector<Phone> sounds;
  double weakest = -1;
  double total = 0;

  bool operator<(const Rival& other) const {
    return std::tuple(sounds.size(), weakest, total) <
           std::tuple(other.sounds.size(), other.weakest, other.total);
  }
};

Rival Judge(const ConfusionCounts& counts, unsigned members) {
  Rival candidate;
  for (Phone sound = kFirstSpeechPhone; members != 0; ++sound, members >>= 1) {
    if ((members & 1) != 0) candidate.sounds.push_back(sound);
  }
  const std::vector<double> shares = Reliabilities(counts, candidate.sounds);
  candidate.weakest = *std::min_element(shares.begin(), shares.end());
  candidate.total = std::accumulate(shares.begin(), shares.end(), 0.0);
  return candidate;
}

}  // namespace

std::vector<double> Reliabilities(const ConfusionCounts& counts, const std::vector<Phone>& sounds) {
  std::vector<double> totals(sounds.size()), shares(sounds.size());
  for (int i = 0; i < Size(sounds); ++i) totals[i] = std::max(counts.RowTotal(sounds[i]), 2.0);
  for (Phone heard = kFirstSpeechPhone; heard < counts.pairs.cols(); ++heard) {
    for (int i = 0; i < Size(sounds); ++i) {
      const double count = counts.pairs(sounds[i], heard);
      if (count == 0) continue;
      const double own = (count - 1) / (totals[i] - 1);
      bool beaten = false;
      int tied = 1;
      for (int k = 0; k < Size(sounds); ++k) {
        if (k == i) continue;
        const double lead = own - counts.pairs(sounds[k], heard) / totals[k];
        beaten = beaten || lead < -kRounding;
        tied += lead < kRounding ? 1 : 0;
      }
      if (!beaten) shares[i] += count / totals[i] / tied;
    }
  }
  return shares;
}

std::vector<Phone> ChooseSounds(const ConfusionCounts& counts, double least) {
  const PhoneSet& names = counts.phones.intended;
  Rival best, best_pair;
  for (unsigned members = 1; members < 1U << (names.size() - kFirstSpeechPhone); ++members) {
    const Rival candidate = Judge(counts, members);
    if (candidate.sounds.size() == 2) best_pair = std::max(best_pair, candidate);
    if (candidate.weakest >= least - kRounding) best = std::max(best, candidate);
  }
  if (best.sounds.size() >= 2) return best.sounds;
  if (best_pair.sounds.empty()) throw InputError("a keypad needs two sounds or more");
  throw InputError(
      fmt::format("no two sounds are told apart {:.0f}% of the time; the best, {} and {}, reach "
                  "{:.0f}%. Record more takes or other sounds, or ask for less reliability",
                  100 * least, names.Name(best_pair.sounds[0]), names.Name(best_pair.sounds[1]),
                  100 * best_pair.weakest));
}

}  // namespace meant
