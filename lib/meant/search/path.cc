#include "meant/search/path.h"

#include <algorithm>
#include <limits>

namespace meant {

std::vector<Phone> Path::SpeechPhones() const {
  std::vector<Phone> speech;
  for (const TimedPhone& timed : phones) {
    if (timed.phone != kSilence) speech.push_back(timed.phone);
  }
  return speech;
}

Path BestPath(const Lattice& lattice, const Weights& weights) {
  Path path;
  if (lattice.num_nodes() == 0) return path;
  std::vector<double> costs(lattice.num_nodes(), std::numeric_limits<double>::infinity());
  std::vector<const LatticeArc*> arrivals(lattice.num_nodes());
  costs[0] = 0;
  for (const LatticeArc& arc : lattice.arcs) {
    const double cost = costs[arc.from] + weights.Cost(arc);
    if (cost < costs[arc.to]) {
      costs[arc.to] = cost;
      arrivals[arc.to] = &arc;
    }
  }
  for (const LatticeArc* arc = arrivals.back(); arc != nullptr; arc = arrivals[arc->from]) {
    const int start = lattice.frames[arc->from];
    if (arc->phone != kNoPhone) path.phones.push_back({arc->phone, start, lattice.frames[arc->to]});
    if (arc->word != kNoWord) path.words.push_back(arc->word);
    path.graph_cost += arc->graph_cost;
    path.acoustic_cost += arc->acoustic_cost;
  }
  std::reverse(path.phones.begin(), path.phones.end());
  std::reverse(path.words.begin(), path.words.end());
  return path;
}

}  // namespace meant
