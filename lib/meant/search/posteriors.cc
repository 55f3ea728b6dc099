#include "meant/search/posteriors.h"

#include <cmath>

#include "meant/base/log_add.h"
#include "meant/base/span.h"

namespace meant {

std::vector<double> ArcPosteriors(const Lattice& lattice, const Weights& weights) {
  if (lattice.arcs.empty()) return {};
  std::vector<double> forward(lattice.num_nodes(), -HUGE_VAL);
  std::vector<double> backward = forward;
  forward.front() = backward.back() = 0;
  for (const LatticeArc& arc : lattice.arcs)
    forward[arc.to] = LogAdd(forward[arc.to], forward[arc.from] - weights.Cost(arc));
  for (auto arc = lattice.arcs.rbegin(); arc != lattice.arcs.rend(); ++arc)
    backward[arc->from] = LogAdd(backward[arc->from], backward[arc->to] - weights.Cost(*arc));
  return MapEach(lattice.arcs, [&](const LatticeArc& arc) {
    return std::exp(forward[arc.from] - forward.back() - weights.Cost(arc) + backward[arc.to]);
  });
}

}  // namespace meant
