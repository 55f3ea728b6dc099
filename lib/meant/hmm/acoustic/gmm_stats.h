#pragma once

#include <vector>

#include "meant/gmm/gmm.h"
#include "meant/search/alignment.h"

namespace meant {

/// What training and adaptation need to know of the frames that each Gaussian accounts for.
struct GmmStats {
  explicit GmmStats(const GmmSet& gmms);

  /// Shares each occupancy among its pdf's Gaussians by their densities at `scored`, and adds the
  /// same frame of `features`. The two differ when a model moves to new features.
  void Add(const PackedGmms& gmms, const std::vector<Occupancy>& occupancies, const Matrix& scored,
           const Matrix& features);
  void Add(const PackedGmms& gmms, const std::vector<Occupancy>& occupancies,
           const Matrix& features) {
    Add(gmms, occupancies, features, features);
  }
  GmmStats& operator+=(const GmmStats& other);

  /// For each Gaussian.
  std::vector<double> frames;
  DoubleMatrix sums;
  DoubleMatrix squares;
  /// For each pdf, how often its state was left.
  std::vector<double> visits;
  double total_frames = 0;
  double log_likelihood = 0;
};

/// A Gaussian's share of a frame below which it is not worth adding.
constexpr float kLeastShare = 1e-3F;

}  // namespace meant
