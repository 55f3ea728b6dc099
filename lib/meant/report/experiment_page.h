#pragma once

#include <string>

#include "meant/report/experiment.h"

namespace meant {

/// report.html. Loads the speakers' profiles one at a time, and throws InputError for a damaged
/// one.
std::string ExperimentPage(const Experiment& experiment);

}  // namespace meant
