#pragma once

#include "meant/search/lattice.h"

namespace meant {

/// Makes one node of all those at a frame, and keeps the best arc of each phone between two nodes,
/// with its acoustic cost alone. Any phone may then follow any other that ends where it starts,
/// whatever contexts they were scored in: fewer arcs hold far more strings.
Lattice MergeByFrame(const Lattice& lattice);

}  // namespace meant
