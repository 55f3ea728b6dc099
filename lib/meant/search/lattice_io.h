// Kaldi's archives of lattices.
#pragma once

#include <functional>
#include <string>
#include <string_view>
#include <vector>

#include "meant/search/lattice.h"

namespace meant {

class ByteStream;

struct NamedLattice {
  std::string id;
  Lattice lattice;
};

/// Reads an archive of Lattices or CompactLattices, text or binary, in the file's order. An arc's
/// phone is what `phone_of` gives for its output label, unless that is 0. `phone_of` may throw
/// InputError, to which the place in the file is added.
///
/// An arc lasts a frame for each of its transition ids. States that lie on no whole path are
/// dropped, and final weights become ε arcs to one end node.
std::vector<NamedLattice> ReadKaldiLattices(ByteStream& in,
                                            const std::function<Phone(int label)>& phone_of);

/// Whether a file that starts with these bytes is a binary archive of lattices.
bool StartsBinaryLattices(std::string_view bytes);

enum class LatticeLabels { kPhones, kWords };

/// One entry of a text archive of CompactLattices. With no transition ids, each frame is a 1.
std::string FormatKaldiLattice(const std::string& id, const Lattice& lattice,
                               LatticeLabels labels = LatticeLabels::kPhones);

}  // namespace meant
