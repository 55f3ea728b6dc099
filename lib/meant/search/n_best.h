#pragma once

#include <vector>

#include "meant/search/path.h"

namespace meant {

struct WordString {
  std::vector<Word> words;
  double graph_cost = 0;
  double acoustic_cost = 0;
};

/// The best path of each of the `count` best word strings, best first. O(arcs × count).
std::vector<WordString> NBest(const Lattice& lattice, const Weights& weights, int count);

}  // namespace meant
