#pragma once

#include "meant/hmm/acoustic/gmm_stats.h"
#include "meant/hmm/adapt/regression_tree.h"
#include "meant/hmm/adapt/row_stats.h"

namespace meant {

struct MllrOptions {
  /// A node of the tree gets a full transform of its own from this many frames. With fewer in all,
  /// the global transform is diagonal, and with fewer than `least_diagonal_frames` only a bias.
  double least_frames = 700;
  double least_diagonal_frames = 150;
};

struct MllrResult {
  Matrix means;
  int num_transforms = 0;
  /// Of the transforms, or of the simplest one.
  TransformForm form = TransformForm::kFull;
};

/// The first pass: one transform of all the means.
MllrResult EstimateGlobalMllr(const GmmSet& gmms, const GmmStats& stats,
                              const MllrOptions& options = {});

/// The second pass: each leaf takes the transform of its lowest ancestor that has enough frames.
MllrResult EstimateClassMllr(const GmmSet& gmms, const GmmStats& stats, const RegressionTree& tree,
                             const MllrOptions& options = {});

}  // namespace meant
