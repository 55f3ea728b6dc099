// Makes sound classifiers. The speakers' means must be out of the takes.
#pragma once

#include <string>
#include <vector>

#include "meant/companions/keypad/sound_classifier.h"

namespace meant {

/// Cepstra with their deltas, and no projection: a take has no context.
FrontEnd SoundFrontEnd(int sample_rate, Analysis analysis = Analysis::kMfcc);

struct SoundTrainingOptions {
  /// Steps of maximum mutual information after Baum-Welch. They need hundreds of takes a sound, and
  /// are left out with fewer.
  int discriminative_steps = 4;
};

/// Trains by Baum-Welch, splitting the mixtures as far as the takes allow. Every take must be of
/// one of `sounds`. Throws InputError unless there are 2 to kMostSounds of them, each with a take.
SoundClassifier TrainSounds(const std::vector<SoundTake>& takes,
                            const std::vector<std::string>& sounds, const FrontEnd& front_end,
                            const SoundTrainingOptions& options = {});

/// A classifier of `sounds`, each of which starts as the typical sound that fits its takes best,
/// whatever that is called, and is then moved towards them by MAP. Throws as TrainSounds does.
SoundClassifier AdaptSounds(const std::vector<SoundTake>& takes,
                            const std::vector<std::string>& sounds, const SoundClassifier& typical);

}  // namespace meant
