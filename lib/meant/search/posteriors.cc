#include "meant/search/posteriors.h"

#include <algorithm>
#include <cmath>

namespace meant {
namespace {

void AddCost(double& total, double cost) {
  const auto [low, high] = std::pair(std::min(total, cost), std::max(total, cost));
  total = high == HUGE_VAL ? low : low - std::log1p(std::exp(low - high));
}

}  // namespace

std::vector<double> ArcPosteriors(const Lattice& lattice, const Weights& weights) {
  if (lattice.arcs.empty()) return {};
  std::vector<double> forward(lattice.num_nodes(), HUGE_VAL);
  std::vector<double> backward = forward;
  forward.front() = backward.back() = 0;
  for (const LatticeArc& arc : lattice.arcs)
    AddCost(forward[arc.to], forward[arc.from] + weights.Cost(arc));
  for (auto arc = lattice.arcs.rbegin(); arc != lattice.arcs.rend(); ++arc) {
    AddCost(backward[arc->from], backward[arc->to] + weights.Cost(*arc));
  }
  std::vector<double> posteriors;
  posteriors.reserve(lattice.arcs.size());
  for (const LatticeArc& arc : lattice.arcs) {
    posteriors.push_back(
        std::exp(forward.back() - forward[arc.from] - weights.Cost(arc) - backward[arc.to]));
  }
  return posteriors;
}

}  // namespace meant
