// The tasks whose progress an enrolment reports, and how long each takes.
#pragma once

#include <optional>
#include <string>

#include "meant/pretrained/trainer.h"

namespace meant {

inline constexpr const char* kListeningTask = "listening to recording";
inline constexpr const char* kAdaptingTask = "adapting, fold";
inline constexpr const char* kTryingPretrainedTask = "trying the models as they come on recording";
inline constexpr const char* kTryingNewTask = "recognising new recording";
inline constexpr const char* kTeachingHalvesTask = "teaching an adapter on each half";
inline constexpr const char* kTryingTunedTask = "trying the adapters on recording";

/// How much of its time Enroll has spent, roughly, when it reports this progress. Nothing for a
/// task that is not one of its own. `goes_on` is for an enrolment from adapters.
std::optional<double> ShareOfEnrolment(const std::string& task, int done, int total, bool has_hmms,
                                       bool has_pretrained, bool goes_on);

}  // namespace meant
