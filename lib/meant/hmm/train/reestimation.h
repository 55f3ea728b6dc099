// The M step of training, and the growth of mixtures.
#pragma once

#include <vector>

#include "meant/hmm/acoustic/gmm_stats.h"

namespace meant {

struct ReestimationOptions {
  /// A Gaussian with fewer frames is removed.
  double least_frames = 6;
  /// As a share of the variance of all the frames.
  double variance_floor = 0.01;
  /// A mixture's size grows as this power of its frames.
  double allocation_power = 0.25;
  /// No split leaves a mixture with fewer frames than this for each Gaussian.
  double least_frames_after_split = 25;
};

/// One Gaussian for each pdf, with zero mean and unit variance.
GmmSet UnitGaussians(int num_pdfs, int dim);

/// The likeliest mixtures for the stats. A pdf with too few frames gets the variance of all.
GmmSet Reestimate(const GmmSet& gmms, const GmmStats& stats,
                  const ReestimationOptions& options = {});

std::vector<double> FramesOfPdfs(const GmmSet& gmms, const GmmStats& stats);

std::vector<float> ReestimateStays(const std::vector<double>& frames_of_pdfs,
                                   const GmmStats& stats);

/// Splits the heaviest Gaussians of the busiest mixtures until there are `target` in all, as far as
/// the frames allow.
GmmSet SplitMixtures(const GmmSet& gmms, const std::vector<double>& frames_of_pdfs, int target,
                     const ReestimationOptions& options = {});

}  // namespace meant
