// HTK's Standard Lattice Format.
#pragma once

#include <functional>
#include <string>
#include <vector>

#include "meant/base/text_reader.h"
#include "meant/search/lattice_io.h"

namespace meant {

/// The scale of acoustic costs at which the best path of a Kaldi or SLF lattice is its maker's.
constexpr float kLatticeAcousticScale = 0.1F;

/// Reads the one or more lattices of a file, with labels on their nodes or links. An arc's phone is
/// what `number_of` gives for its label, which is "the(2)" for W=the v=2; !NULL is ε. An id is the
/// UTTERANCE, or else empty.
///
/// Acoustic costs are in nats. Graph costs stand for the language model with its scale and penalty
/// or, where there are only posteriors, for those. Times are not kept. Sub-lattices are refused.
std::vector<NamedLattice> ReadSlf(TextReader& in,
                                  const std::function<int(const std::string&)>& number_of);

}  // namespace meant
