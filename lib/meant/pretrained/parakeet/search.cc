#include "meant/pretrained/parakeet/search.h"

#include <algorithm>
#include <cmath>
#include <map>
#include <utility>

#include "meant/base/log_add.h"
#include "meant/base/parallel.h"

namespace meant::parakeet {
namespace {

/// The log probability of each node of the tree that has reached a frame.
using Arrivals = std::map<int, double>;
using Ranked = std::vector<std::pair<double, int>>;

/// The likeliest first, and never the root.
Ranked BestOf(const Arrivals& arrivals, double floor, int count) {
  Ranked ranked;
  for (const auto& [node, score] : arrivals) {
    if (node != PrefixTree::kRoot && score > floor) ranked.emplace_back(score, node);
  }
  std::sort(ranked.rbegin(), ranked.rend());
  ranked.resize(std::min(Size(ranked), count));
  return ranked;
}

/// Those within `reach` of the likeliest, and no more than `count`.
Ranked BestLabels(const float* scores, int labels, float reach, int count,
                  const std::vector<bool>& barred) {
  const auto score = [&](int label) {
    return !barred.empty() && barred[label] ? -HUGE_VALF : scores[label];
  };
  float floor = -HUGE_VALF;
  for (int label = 0; label < labels; ++label) floor = std::max(floor, score(label) - reach);
  Ranked ranked;
  for (int label = 0; label < labels; ++label) {
    if (score(label) > floor) ranked.emplace_back(scores[label], label);
  }
  const auto end = ranked.begin() + std::min(Size(ranked), count);
  std::partial_sort(ranked.begin(), end, ranked.end(), std::greater());
  return {ranked.begin(), end};
}

}  // namespace

std::vector<std::vector<int>> SearchBeam(PrefixTree& tree, const BeamOptions& options,
                                         const std::vector<bool>& barred) {
  constexpr int kMostLabelsOnAFrame = 10;
  const int frames = tree.frames(), blank = tree.transducer().blank(),
            durations = tree.transducer().durations;
  std::vector<Arrivals> at(frames + 1);
  at[0][PrefixTree::kRoot] = 0;
  // A path is compared with those that have got at least as far.
  std::vector<double> best(frames + 1, -HUGE_VAL);
  const auto floor_at = [&](int frame) {
    return *std::max_element(&best[frame], &best[std::min(frame + durations - 1, frames)] + 1) -
           options.reach;
  };
  for (int frame = 0; frame < frames; ++frame) {
    ThrowIfCancelled();
    for (int round = 0; round < kMostLabelsOnAFrame && !at[frame].empty(); ++round) {
      const Arrivals arrivals = std::exchange(at[frame], {});
      Ranked live = BestOf(arrivals, floor_at(frame), options.width);
      if (arrivals.count(PrefixTree::kRoot) > 0 && arrivals.at(PrefixTree::kRoot) > floor_at(frame))
        live.emplace_back(arrivals.at(PrefixTree::kRoot), PrefixTree::kRoot);
      if (live.empty()) break;
      const nnet::Tensor scores =
          tree.LogProbabilities(tree.Hidden(MapEach(live, [&](const auto& each) {
            return PrefixTree::Cell{frame, each.second};
          })));
      for (int n = 0; n < Size(live); ++n) {
        const float* row = scores.Row(n);
        const int node = live[n].second;
        Ranked symbols = BestLabels(row, blank, options.reach, options.width, barred);
        symbols.emplace_back(row[blank], blank);
        for (const auto& [of_symbol, symbol] : symbols) {
          for (int duration = symbol == blank ? 1 : 0; duration < durations; ++duration) {
            const int next = std::min(frame + duration, frames);
            const double score = live[n].first + of_symbol + row[blank + 1 + duration];
            if (!(score > floor_at(next))) continue;
            const int reached = symbol == blank ? node : tree.Child(node, symbol);
            double& sum = at[next].try_emplace(reached, -HUGE_VAL).first->second;
            sum = LogAdd(sum, score);
            if (reached != PrefixTree::kRoot) best[next] = std::max(best[next], sum);
          }
        }
      }
    }
  }
  return MapEach(BestOf(at[frames], floor_at(frames), options.width),
                 [&](const auto& each) { return tree.LabelsOf(each.second); });
}

}  // namespace meant::parakeet
