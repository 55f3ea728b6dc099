#include "meant/enrol/enrolment_tasks.h"

#include <algorithm>
#include <array>

#include "meant/base/span.h"
#include "meant/pretrained/trainer.h"

namespace meant {

std::optional<double> ShareOfEnrolment(const std::string& task, int done, int total, bool has_hmms,
                                       bool has_pretrained) {
  // In order, with the seconds that each takes for some minutes of speech and the default model.
  constexpr std::array<std::pair<const char*, double>, 5> kTasks{{{kListeningTask, 6},
                                                                  {kAdaptingTask, 12},
                                                                  {kTryingPretrainedTask, 20},
                                                                  {kTuningTask, 150},
                                                                  {kTryingTunedTask, 40}}};
  constexpr int kTasksOfHmms = 2;
  std::optional<double> spent;
  double whole = 0;
  for (int n = has_hmms ? 0 : kTasksOfHmms; n < (has_pretrained ? Size(kTasks) : kTasksOfHmms);
       ++n) {
    const auto [name, seconds] = kTasks[n];
    if (task == name) spent = whole + seconds * done / std::max(total, 1);
    whole += seconds;
  }
  return spent ? std::optional(*spent / whole) : std::nullopt;
}

}  // namespace meant
