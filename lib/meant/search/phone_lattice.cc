#include "meant/search/phone_lattice.h"

#include <algorithm>
#include <tuple>

namespace meant {

Lattice MergeByFrame(const Lattice& lattice) {
  Lattice merged;
  std::vector<int> numbers;
  for (const int frame : lattice.frames) {
    if (merged.frames.empty() || merged.frames.back() != frame) merged.frames.push_back(frame);
    numbers.push_back(merged.num_nodes() - 1);
  }
  std::vector<LatticeArc>& arcs = merged.arcs;
  for (const LatticeArc& arc : lattice.arcs) {
    if (numbers[arc.from] == numbers[arc.to]) continue;
    arcs.push_back({numbers[arc.from], numbers[arc.to], arc.phone, kNoWord, 0, arc.acoustic_cost});
  }
  const auto span = [](const LatticeArc& arc) { return std::tuple(arc.from, arc.to, arc.phone); };
  std::sort(arcs.begin(), arcs.end(), [&](const LatticeArc& a, const LatticeArc& b) {
    return std::pair(span(a), a.acoustic_cost) < std::pair(span(b), b.acoustic_cost);
  });
  const auto same = [&](const LatticeArc& a, const LatticeArc& b) { return span(a) == span(b); };
  arcs.erase(std::unique(arcs.begin(), arcs.end(), same), arcs.end());
  return merged;
}

}  // namespace meant
