#pragma once

#include <string>
#include <vector>

#include "meant/search/lattice.h"

namespace meant {

/// Makes a Lattice of nodes and arcs that come in any order.
class LatticeBuilder {
 public:
  static constexpr int kEnd = 0;
  static constexpr int kStart = 1;
  /// Larger costs are taken for impossible, so that no sum of them overflows.
  static constexpr double kMostCost = 1e20;

  struct Link {
    int to;
    /// Becomes the arc's phone.
    int label = 0;
    double graph_cost = 0;
    double acoustic_cost = 0;
    int frames = 0;
  };

  int AddNode();
  /// A link of impossible cost is left out. None may leave kEnd.
  void Add(int from, const Link& link);

  /// Drops what lies on no whole path, and sorts the nodes by the most frames that lead to them.
  /// Throws InputError about `where` if there is a cycle, calling the lattice `name`.
  Lattice Build(const std::string& where = "", const std::string& name = "");

 private:
  struct Node {
    std::vector<Link> links;
    int frame = 0;
    /// The most arcs on a path from the start.
    int depth = 0;
    bool kept = false;
  };

  /// Lacks the nodes in or after a cycle.
  std::vector<int> TopologicalOrder() const;
  Lattice Renumbered(const std::vector<int>& order) const;

  std::vector<Node> nodes_{2};
};

}  // namespace meant
