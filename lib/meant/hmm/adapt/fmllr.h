// Affine transforms of features that make them likelier under a model.
#pragma once

#include <functional>
#include <vector>

#include "meant/gmm/gmm.h"
#include "meant/hmm/adapt/row_stats.h"
#include "meant/search/alignment.h"

namespace meant {

/// Adds a recording. Frames are shared among Gaussians as they stand under `transform`, the
/// estimate so far, which may be empty.
void AddFmllrStats(const PackedGmms& gmms, const std::vector<Occupancy>& occupancies,
                   const Matrix& features, const Matrix& transform, RowStats& stats);

/// What one frame drawn from the model itself would add. Its best transform is the identity, so
/// some frames' worth of it steadies an estimate from little speech.
RowStats FmllrPrior(const GmmSet& gmms);

/// The [A b] that maximises the stats' likelihood plus frames · log|A|, row by row.
Matrix SolveFmllr(const RowStats& stats, TransformForm form);

struct FmllrOptions {
  double prior_frames = 150;
  double least_block_frames = 1200;
  double least_full_frames = 2000;

  TransformForm Form(double frames) const;
};

/// Solves in the form that the amount of speech can support, steadied by the prior.
Matrix EstimateFmllr(RowStats stats, const RowStats& prior, const FmllrOptions& options = {});

/// A speaker's transform, and the speech that it rests on.
struct Fmllr {
  explicit Fmllr(int dimension) : stats(dimension) {}

  /// Adds recordings, and estimates anew. That takes two rounds, since the transform decides how
  /// frames are shared among Gaussians.
  void Learn(const PackedGmms& gmms, const RowStats& prior,
             const std::vector<std::vector<Occupancy>>& occupancies,
             const std::function<const Matrix&(int)>& features, const FmllrOptions& options = {});

  /// Empty until something has been learnt.
  Matrix transform;
  RowStats stats;
};

}  // namespace meant
