#pragma once

#include <vector>

#include "meant/enrol/segments.h"

namespace meant {

/// Cuts a take at its pauses into pieces of at most `longest_seconds`, and deals its words among
/// them as `model` hears them best.
std::vector<Segment> CutAtPauses(const Segment& whole, const Pretrained& model,
                                 double longest_seconds);

}  // namespace meant
