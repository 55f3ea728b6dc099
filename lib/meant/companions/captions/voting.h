#pragma once

#include <vector>

#include "meant/search/path.h"

namespace meant {

/// Frame-wise voting. Each ballot is what one recogniser heard in the same audio, and votes at each
/// frame for its phone there. The result has the most votes over all frames, less `change_cost`
/// times the number of ballots for each change of phone. With no such cost it is the plain majority
/// of each frame, which inserts a stray phone wherever the ballots disagree about a boundary.
/// Earlier ballots win ties. A lone ballot comes back as it is.
std::vector<TimedPhone> Vote(const std::vector<std::vector<TimedPhone>>& ballots, int num_phones,
                             double change_cost);

}  // namespace meant
