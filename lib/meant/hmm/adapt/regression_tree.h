#pragma once

#include <vector>

#include "meant/gmm/gmm.h"
#include "meant/graph/hmm_set.h"

namespace meant {

/// A binary tree over a model's Gaussians, in which those with like means lie together.
struct RegressionTree {
  /// Node 0 is the root, with parent -1. A node comes after its parent.
  std::vector<int> parents;
  std::vector<int> leaf_of_gaussian;
};

/// Parts silence from speech, then splits the most scattered leaf in two until there are enough.
RegressionTree BuildRegressionTree(const HmmSet& hmms, const GmmSet& gmms, int num_leaves = 32);

}  // namespace meant
