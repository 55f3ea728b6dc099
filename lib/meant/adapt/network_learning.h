// Stochastic gradient descent on a network, for training and for adaptation alike.
#pragma once

#include <functional>
#include <vector>

#include "meant/adapt/backpropagation.h"
#include "meant/base/random.h"
#include "meant/base/reporter.h"
#include "meant/features/front_end.h"

namespace meant {

/// An aligned recording.
struct Example {
  /// Less the speaker's mean.
  Matrix cepstra;
  std::vector<int> pdfs;
  /// The speaker's transform of the features; may be empty.
  Matrix transform;
};

struct DescentOptions {
  /// Adam's step at its peak. It rises for a twentieth of the time, then falls to zero.
  float learning_rate = 2e-3F;
  float weight_decay = 0.03F;
  bool output_layer_learns = true;
};

/// One step of Adam for each batch that `next` gives. For `log_priors`, see Backpropagation.
/// Returns the cross-entropy near the end.
float Descend(Network& network, int batches, const std::function<const Batch&()>& next,
              std::vector<float> log_priors, const DescentOptions& options, Reporter& reporter);

struct LearningOptions : DescentOptions {
  /// How many frames are shown in all.
  double frames = 0;
  int stretches_per_batch = 20;
  /// Each stretch is played at a tempo between these, and its features are scaled and shifted by
  /// about `jitter` standard deviations.
  float slowest_tempo = 0.6F;
  float fastest_tempo = 1.2F;
  float jitter = 0.15F;
};

/// Descends on stretches of aligned recordings. `draw` picks one, each in proportion to its length.
/// `frames_of_pdfs` gives the priors.
float Learn(Network& network, const FrontEnd& front_end,
            const std::function<Example(Random&)>& draw, const std::vector<double>& frames_of_pdfs,
            const LearningOptions& options, Reporter& reporter);

}  // namespace meant
