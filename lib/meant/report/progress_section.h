#pragma once

#include "meant/profile/history.h"
#include "meant/report/catalogue.h"
#include "meant/report/html.h"

namespace meant {

/// In plain words: errors and speaking rate over time, and what those figures leave out.
Html ProgressSection(const History& history, const Catalogue& t = {});

}  // namespace meant
