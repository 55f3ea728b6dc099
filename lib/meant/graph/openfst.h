// Graphs as ordinary OpenFst files: binary, of type "vector", with "standard" arcs.
#pragma once

#include <string>
#include <vector>

#include "meant/base/files.h"
#include "meant/graph/graph.h"

namespace meant {

/// A graph with a name for each label, ε included. A side without a symbol table has no names.
struct NamedGraph {
  StaticGraph graph;
  std::vector<std::string> input_names;
  std::vector<std::string> output_names;
};

/// Writes atomically, with the names as symbol tables and arcs sorted by input, so `fstcompose`
/// takes the file as its second argument, and as its first where the second is sorted.
/// Throws InputError if two labels of one side share a name.
void WriteOpenFst(const std::string& path, const StaticGraph& graph,
                  const std::vector<std::string>& input_names,
                  const std::vector<std::string>& output_names, Access access = Access::kEveryone);

/// Also reads the type "const", and gzipped files.
/// The start becomes state 0. Where a symbol table has gaps, labels are renumbered in order to
/// close them. Arcs of infinite cost are dropped. Throws InputError for a file that is damaged or
/// of another type.
NamedGraph ReadOpenFst(const std::string& path);

}  // namespace meant
