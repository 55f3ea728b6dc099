// Teaches the network of a hybrid model, in training and in adaptation alike.
#pragma once

#include <functional>
#include <vector>

#include "meant/base/random.h"
#include "meant/base/reporter.h"
#include "meant/features/front_end.h"
#include "meant/nnet/tdnn_training.h"

namespace meant {

/// An aligned recording.
struct AlignedCepstra {
  /// Less the speaker's mean.
  Matrix cepstra;
  std::vector<int> pdfs;
  /// The speaker's transform of the features; may be empty.
  Matrix transform;
};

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
float Learn(Tdnn& network, const FrontEnd& front_end,
            const std::function<AlignedCepstra(Random&)>& draw,
            const std::vector<double>& frames_of_pdfs, const LearningOptions& options,
            Reporter& reporter);

}  // namespace meant
