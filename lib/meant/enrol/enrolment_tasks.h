// The tasks whose progress an enrolment reports, and how long each takes.
#pragma once

#include <optional>
#include <string>

namespace meant {

inline constexpr const char* kListeningTask = "listening to recording";
inline constexpr const char* kAdaptingTask = "adapting, fold";
inline constexpr const char* kTryingPretrainedTask = "trying the models as they come on recording";
inline constexpr const char* kTryingTunedTask = "trying the adapters on recording";

/// How much of its time Enroll has spent, roughly, when it reports this progress. Nothing for a
/// task that is not one of its own.
std::optional<double> ShareOfEnrolment(const std::string& task, int done, int total, bool has_hmms,
                                       bool has_pretrained);

}  // namespace meant
