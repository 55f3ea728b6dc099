#pragma once

#include <vector>

#include "meant/nnet/tdnn.h"

namespace meant {

/// Stretches of features laid end to end, and each frame's pdf. A frame within the network's
/// context of a join must have kNoTarget.
struct Batch {
  static constexpr int kNoTarget = -1;

  Matrix features;
  std::vector<int> pdfs;
};

/// Finds the gradient of the cross-entropy between a batch's pdfs and a network's posteriors.
class TdnnLoss {
 public:
  /// `log_priors` are those of the pdfs in the data. Added to the network's log-likelihoods they
  /// give posteriors, so data with other priors does not bend the likelihoods. Layers from
  /// `num_learning` up get no gradient.
  TdnnLoss(const PackedTdnn& packed, std::vector<float> log_priors, int num_learning);

  /// Returns the mean cross-entropy, of which gradients() is then the gradient.
  float Run(const Batch& batch);
  const std::vector<Tdnn::Layer>& gradients() const { return gradients_; }

 private:
  float OutputError(const Batch& batch, const Matrix& hidden, Matrix& hidden_error);
  void FindGradient(int layer, const StridedView& windows, const Matrix& error);
  void PassDown(int layer, const Matrix& error, Matrix& below);

  const PackedTdnn& packed_;
  const Tdnn& network_;
  std::vector<float> log_priors_;
  std::vector<Tdnn::Layer> gradients_;
  PackedMatrix scratch_;
};

}  // namespace meant
