// What is learnt from a recording at once, with no training.
#pragma once

#include <vector>

#include "meant/enrol/segments.h"

namespace meant {

/// Recognises the `added` takes of `profile` as `before` does, which lacks them. That goes into the
/// history. With pretrained models, which `models` are as they come, it also finds the texts that
/// are wrong, adds the others to what C is learnt from, and remembers the confirmed ones by their
/// sound.
void TryNewTakes(const Profile& before, const PretrainedModels& models,
                 const std::vector<int>& added, Profile& profile, Reporter& reporter);

}  // namespace meant
