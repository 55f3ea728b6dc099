#pragma once

#include "meant/report/html.h"
#include "meant/report/table.h"

namespace meant {

/// A figure with a group of bars for each row of `table`, and a named bar for each of its figures.
/// Bars start at zero. A cell that is not a number of zero or more gets none.
Html DrawBars(const Table& table);

}  // namespace meant
