#pragma once

#include <vector>

#include "meant/hmm/train/cluster.h"
#include "meant/hmm/train/hybrid.h"
#include "meant/hmm/train/trainer.h"

namespace meant {

enum class PhoneContext { kMonophone, kTriphone };

struct TrainOptions {
  /// Triphones come with LDA, MLLT and speaker-adaptive training.
  PhoneContext context = PhoneContext::kMonophone;
  Algorithm algorithm = Algorithm::kViterbi;
  MfccOptions mfcc;
  Analysis analysis = Analysis::kMfcc;
  /// Zero lets the amount of speech decide.
  int states = 0;
  int gaussians = 0;
  HybridOptions hybrid;
  /// With no runner, all is done in this process.
  ClusterOptions cluster;
};

/// Trains from a flat start. Recordings that cannot be used are reported and left out.
Model Train(const std::vector<Recording>& recordings, const Lexicon& lexicon,
            const TrainOptions& options, Reporter& reporter);

/// Gives a trained model a new network, and keeps the rest. Of the options, only `hybrid` and
/// `cluster` count.
void TrainHybrid(const std::vector<Recording>& recordings, const Lexicon& lexicon,
                 const TrainOptions& options, Model& model, Reporter& reporter);

/// Kaldi's cepstra, over a floor of noise so that no silence is deeper than any other.
MfccOptions DefaultMfccOptions(int sample_rate);

}  // namespace meant
