#pragma once

#include <vector>

#include "meant/pretrained/parakeet/transducer.h"
#include "meant/pretrained/scored_text.h"

namespace meant::parakeet {

/// A beam search, frame by frame, that sums the paths of each sentence. It gives the labels of the
/// likeliest ones, the best first. Saying nothing is cheap where speech is unclear, so the empty
/// sentence is not among them, and crowds out no other. `barred` is by label.
std::vector<std::vector<int>> SearchBeam(PrefixTree& tree, const BeamOptions& options,
                                         const std::vector<bool>& barred = {});

}  // namespace meant::parakeet
