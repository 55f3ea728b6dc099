#include "meant/enrol/enrolment_tasks.h"

#include <algorithm>
#include <vector>

namespace meant {

std::optional<double> ShareOfEnrolment(const std::string& task, int done, int total, bool has_hmms,
                                       bool has_pretrained, bool goes_on) {
  // In order, with the seconds that each takes for some minutes of speech and the default model.
  std::vector<std::pair<const char*, double>> tasks;
  if (goes_on)
    tasks = {{kTryingNewTask, 10},
             {kTryingPretrainedTask, 15},
             {kTuningTask, 100},
             {kTryingTunedTask, 5}};
  if (has_hmms) tasks.insert(tasks.end(), {{kListeningTask, 6}, {kAdaptingTask, 12}});
  if (has_pretrained && !goes_on) {
    tasks.insert(tasks.end(), {{kTryingPretrainedTask, 20},
                               {kTeachingHalvesTask, 95},
                               {kTryingTunedTask, 40},
                               {kTuningTask, 55}});
  }
  std::optional<double> spent;
  double whole = 0;
  for (const auto& [name, seconds] : tasks) {
    if (task == name) spent = whole + seconds * done / std::max(total, 1);
    whole += seconds;
  }
  return spent ? std::optional(*spent / whole) : std::nullopt;
}

}  // namespace meant
