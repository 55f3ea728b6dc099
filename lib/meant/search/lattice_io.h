// Lattices as Kaldi's text archives of CompactLattices ("ark,t:").
#pragma once

#include <functional>
#include <string>
#include <vector>

#include "meant/search/lattice.h"

namespace meant {

struct NamedLattice {
  std::string id;
  Lattice lattice;
};

/// Reads phone lattices, in the file's order. `phone_of` gives the phone for each label but 0, and
/// may throw InputError, to which the file and line are added.
///
/// An arc lasts a frame for each of its transition ids. States that lie on no whole path are
/// dropped, and final weights become ε arcs to one end node.
std::vector<NamedLattice> ReadKaldiLattices(const std::string& path,
                                            const std::function<Phone(int label)>& phone_of);

enum class LatticeLabels { kPhones, kWords };

/// One entry of such an archive. We have no transition ids, so each frame is written as a 1.
std::string FormatKaldiLattice(const std::string& id, const Lattice& lattice,
                               LatticeLabels labels = LatticeLabels::kPhones);

}  // namespace meant
