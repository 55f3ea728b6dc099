#pragma once

#include <vector>

#include "meant/confusion/correction.h"
#include "meant/confusion/transducer_index.h"
#include "meant/search/lattice.h"

namespace meant {

/// A string of phones as a lattice with one path and no costs.
Lattice LinearLattice(const std::vector<Phone>& phones);

/// Finds the best paths of heard ∘ C ∘ (D∘G), composing only what stays inside a beam.
/// With no beam and no limit on active hypotheses it is exact. Threads may share one.
///
/// The lattice's graph costs and words are ignored. If no path ends inside the beam, the search is
/// repeated with wider ones, and at last with none. Throws InputError for an option out of range,
/// and on meeting a cycle of negative cost that reads nothing.
class Corrector {
 public:
  /// Indexes `c`, which may then go. `dg` is not copied, and must outlive the corrector.
  Corrector(const StaticGraph& c, const StaticGraph& dg);
  Corrector(const StaticGraph& c, StaticGraph&& dg) = delete;

  Correction Correct(const Lattice& heard, const CorrectionOptions& options = {}) const;

  /// The best path of each of the `count` best word strings inside the beam, best first, for
  /// weighing anew. Empty if there is no path.
  std::vector<Correction> Alternatives(const Lattice& heard, const CorrectionOptions& options,
                                       int count) const;

 private:
  TransducerIndex c_;
  const StaticGraph& dg_;
};

}  // namespace meant
