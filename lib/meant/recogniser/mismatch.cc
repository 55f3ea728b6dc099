#include "meant/recogniser/mismatch.h"

#include <algorithm>
#include <cmath>

#include "meant/base/parallel.h"
#include "meant/base/quantile.h"

namespace meant {
namespace {

/// The takes of other texts that are nearest in length.
std::vector<int> PeersOf(int take, const std::vector<TakeToJudge>& takes) {
  constexpr int kMost = 10;
  std::vector<int> peers;
  for (int n = 0; n < Size(takes); ++n) {
    if (takes[n].said != takes[take].said) peers.push_back(n);
  }
  const auto unlikeness = [&](int n) {
    return std::abs(std::log(takes[n].seconds / takes[take].seconds));
  };
  std::stable_sort(peers.begin(), peers.end(),
                   [&](int a, int b) { return unlikeness(a) < unlikeness(b); });
  peers.resize(std::min(Size(peers), kMost));
  return peers;
}

}  // namespace

std::vector<bool> FindMismatches(const std::vector<TakeToJudge>& takes,
                                 const MisfitMeasure& misfits, float least_margin) {
  constexpr int kLeastPeers = 4;
  constexpr float kLeastShare = 0.55F, kDeviations = 4, kAsWell = 1.03F;
  const std::vector<float> own =
      ParallelMap(Size(takes), [&](int n) { return misfits(n, {n})[0]; });
  return ParallelMap(Size(takes), [&](int take) {
    const std::vector<int> peers = PeersOf(take, takes);
    if (Size(peers) < kLeastPeers) return false;
    const float typical = Quantile(MapEach(peers, [&](int n) { return own[n]; }), 0.5);
    const float spread =
        Quantile(MapEach(peers, [&](int n) { return std::abs(own[n] - typical); }), 0.5);
    // One word's misfit is mostly chance, and its harm is small.
    const float allowance = takes[take].said.size() == 1 ? 2 : 1;
    return own[take] > typical + allowance * std::max({kLeastShare * typical, least_margin,
                                                       kDeviations * spread}) &&
           !Every(misfits(take, peers), [&](float other) { return other > kAsWell * own[take]; });
  });
}

}  // namespace meant
