#pragma once

#include <functional>
#include <vector>

#include "meant/base/reporter.h"
#include "meant/nnet/tdnn.h"

namespace meant {

/// Stretches of features laid end to end, and each frame's pdf. A frame within the network's
/// context of a join must have kNoTarget.
struct Batch {
  static constexpr int kNoTarget = -1;

  Matrix features;
  std::vector<int> pdfs;
};

/// Returns the mean cross-entropy between a batch's pdfs and the network's posteriors, and adds its
/// gradient to `gradients`, which has the shape of the lowest layers. `log_priors` are those of the
/// pdfs in the data. Added to the network's log-likelihoods they give posteriors, so data with
/// other priors does not bend the likelihoods.
float AddGradient(const Tdnn& network, const Batch& batch, const std::vector<float>& log_priors,
                  std::vector<Tdnn::Layer>& gradients);

struct DescentOptions {
  /// AdamW's step at its peak.
  float learning_rate = 2e-3F;
  float weight_decay = 0.03F;
  bool output_layer_learns = true;
};

/// One step of AdamW for each batch that `next` gives. Returns the cross-entropy near the end.
float Descend(Tdnn& network, int batches, const std::function<const Batch&()>& next,
              const std::vector<float>& log_priors, const DescentOptions& options,
              Reporter& reporter);

}  // namespace meant
