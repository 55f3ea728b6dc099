#pragma once

#include <vector>

#include "meant/search/lattice.h"

namespace meant {

/// How the costs of a path are weighed against those of its graph.
struct Weights {
  /// α, the inverse of the language-model weight.
  float acoustic_scale = 1.0F / 14;
  float word_penalty = 0;

  float Cost(const LatticeArc& arc) const {
    return arc.graph_cost + acoustic_scale * arc.acoustic_cost +
           (arc.word == kNoWord ? 0 : word_penalty);
  }
};

struct TimedPhone {
  Phone phone;
  int start;
  int end;
};

struct Path {
  /// Silence included.
  std::vector<TimedPhone> phones;
  std::vector<Word> words;
  double graph_cost = 0;
  double acoustic_cost = 0;

  std::vector<Phone> SpeechPhones() const;
};

/// The cheapest path, or an empty one if the lattice has none. Linear in the arcs.
Path BestPath(const Lattice& lattice, const Weights& weights);

}  // namespace meant
