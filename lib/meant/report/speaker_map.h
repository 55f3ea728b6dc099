#pragma once

#include <string>
#include <vector>

#include "meant/companions/captions/speaker_space.h"

namespace meant {

/// A whole SVG file: each speaker at its place on the map, named, and marked by its cluster. Both
/// axes have one scale. There must be a speaker.
std::string DrawSpeakerMap(const SammonMap& map, const std::vector<std::string>& names,
                           const std::vector<int>& clusters);

}  // namespace meant
