#pragma once

#include <vector>

#include "meant/base/reporter.h"
#include "meant/hmm/train/workers.h"

namespace meant {

struct HybridOptions {
  /// How many times over the corpus's length the network is shown. Zero trains none.
  float epochs = 0;
  /// Perturbed copies of the audio, beside the original. Long training makes more.
  int copies = 4;
  int width = 256;
  std::vector<int> windows{6, 3, 3, 3, 1};
};

/// Trains a network to tell the model's pdfs from its features. It sees them with a full speaker's
/// transform, a diagonal one and none, so that it serves any amount of enrolment. The shards
/// must be aligned. All the work is done in this process.
Tdnn TrainNetwork(const Workers& workers, const Model& model, const HybridOptions& options,
                  Reporter& reporter);

}  // namespace meant
