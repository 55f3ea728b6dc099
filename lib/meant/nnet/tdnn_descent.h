#pragma once

#include <functional>
#include <vector>

#include "meant/base/reporter.h"
#include "meant/nnet/tdnn_loss.h"

namespace meant {

struct DescentOptions {
  /// Adam's step at its peak. It rises for a twentieth of the time, then falls to zero.
  float learning_rate = 2e-3F;
  float weight_decay = 0.03F;
  bool output_layer_learns = true;
};

/// One step of Adam for each batch that `next` gives. For `log_priors`, see TdnnLoss.
/// Returns the cross-entropy near the end.
float Descend(Tdnn& network, int batches, const std::function<const Batch&()>& next,
              std::vector<float> log_priors, const DescentOptions& options, Reporter& reporter);

}  // namespace meant
