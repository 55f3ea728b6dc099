// Counts and smoothed models as text that people can read and edit. See docs/confusions.md.
#pragma once

#include <string>

#include "meant/confusion/paper/smoothing.h"

namespace meant {

/// Numbers are written with all their digits, so reading gives back the same values.
std::string ToText(const ConfusionCounts& counts);
std::string ToText(const ConfusionModel& model);

ConfusionCounts ReadConfusionCounts(const std::string& path);
/// Refuses rows that do not sum to one, and events that take more than their anchor has.
ConfusionModel ReadConfusionModel(const std::string& path);

}  // namespace meant
