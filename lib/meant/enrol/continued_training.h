// Training that goes on from a profile's adapters, in a time that does not grow with its takes.
#pragma once

#include "meant/enrol/adapter_trainer.h"

namespace meant {

/// Teaches the adapters that the profile has the takes that they lack, with a sample of those that
/// they know, which leans to the recent. `models` are the profile's, as they come.
///
/// A share of the new takes is held back until the next time. If the new adapters do plainly worse
/// than the old ones there, the profile keeps the old, and this returns false.
bool ContinueTraining(const PretrainedModels& models, const Vocabulary& vocabulary,
                      const AdapterOptions& options, Profile& profile, Reporter& reporter);

}  // namespace meant
