#pragma once

#include <vector>

#include "meant/confusion/paper/habits.h"
#include "meant/report/html.h"

namespace meant {

/// An SVG of each intended phone's row, shaded by the share that each heard phone takes. Phones
/// are grouped by class, and the habits are framed.
Html DrawHeatMap(const ConfusionCounts& counts, const std::vector<Habit>& habits);

}  // namespace meant
