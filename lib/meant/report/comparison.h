// An experiment's figures, pooled over speakers and set side by side.
#pragma once

#include <map>
#include <string>

#include "meant/report/experiment.h"
#include "meant/report/table.h"

namespace meant {

/// Whether the method was run on all that the others were. The pretrained models' may lack the
/// smaller sizes.
bool IsWhole(const PerMethod<ErrorCounts>& errors, Method method);

/// At each size, every member counts with their largest enrolment of at most that size. So all
/// points are of the same test recordings, and sizes below some member's smallest are left out.
std::map<int, PerMethod<ErrorCounts>> PoolByEnrolment(const Experiment& experiment,
                                                      const SpeakerGroup& group);
/// Of the values of λ that every member was decoded with.
std::map<double, ErrorCounts> PoolByLambda(const Experiment& experiment, const SpeakerGroup& group);

/// A row for each speaker, method and enrolment size: results.csv.
Table ResultsTable(const Experiment& experiment);
Table EnrolmentTable(const Experiment& experiment);

// These are of each speaker's largest enrolment.
Table SpeakerTable(const Experiment& experiment);
Table IntervalTable(const Experiment& experiment);
/// Each method against each earlier one, or only against `rival`.
Table SignificanceTable(const Experiment& experiment, std::optional<Method> rival = std::nullopt);

/// What a recipe prints.
std::string ExperimentText(const Experiment& experiment);

}  // namespace meant
