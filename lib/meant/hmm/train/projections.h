// Linear maps of features: LDA picks the directions that tell states apart, and MLLT turns them to
// suit diagonal Gaussians.
#pragma once

#include <vector>

#include "meant/gmm/gmm.h"
#include "meant/hmm/adapt/row_stats.h"
#include "meant/search/alignment.h"

namespace meant {

struct LdaStats {
  /// The classes are pdfs. A point is `window` frames of `cepstra` values.
  LdaStats(int num_pdfs, int cepstra, int window);

  void Add(const std::vector<Occupancy>& occupancies, const Matrix& cepstra);
  LdaStats& operator+=(const LdaStats& other);

  /// A projection for FrontEnd, under which the variance within a class is one.
  Matrix Estimate(int dim) const;

  /// For each class, the sum of its points and then their number.
  DoubleMatrix sums;
  DoubleMatrix scatter;
};

/// Adds each frame's distance from its likeliest Gaussian.
void AddMlltStats(const GmmSet& gmms, const PackedGmms& packed,
                  const std::vector<Occupancy>& occupancies, const Matrix& features,
                  RowStats& stats);

/// A square matrix, to be applied to features and means alike.
Matrix EstimateMllt(RowStats stats);

}  // namespace meant
