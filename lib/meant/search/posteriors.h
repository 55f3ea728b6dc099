#pragma once

#include <vector>

#include "meant/search/path.h"

namespace meant {

/// For each arc, the share of the lattice's probability that passes through it.
std::vector<double> ArcPosteriors(const Lattice& lattice, const Weights& weights);

}  // namespace meant
