#pragma once

#include <vector>

#include "meant/language/lexicon.h"
#include "meant/language/phone_set.h"

namespace meant {

struct LatticeArc {
  int from;
  int to;
  /// Either may be ε. A word's label lies somewhere near its phones, not on a fixed one of them.
  Phone phone;
  Word word;
  float graph_cost;
  /// -log p(audio), unscaled.
  float acoustic_cost;
};

/// The paths that a search kept: a phone lattice by its phones, a word lattice by its words.
/// Node 0 is the start and the last node is the only end. Every arc goes to a higher node, and the
/// arcs are sorted by `from`. With no nodes it holds no path.
struct Lattice {
  /// The frame at which each node lies; never decreasing.
  std::vector<int> frames;
  std::vector<LatticeArc> arcs;

  int num_nodes() const { return static_cast<int>(frames.size()); }
};

}  // namespace meant
