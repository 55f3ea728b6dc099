#include "meant/base/threads.h"

#include <tbb/global_control.h>
#include <tbb/info.h>
#include <tbb/parallel_for.h>
#include <tbb/task_arena.h>

#include <memory>

namespace meant {

void SetJobs(int jobs) {
  static std::unique_ptr<tbb::global_control> limit;
  limit.reset();
  if (jobs > 0) {
    limit =
        std::make_unique<tbb::global_control>(tbb::global_control::max_allowed_parallelism, jobs);
  }
}

int Jobs() {
  const auto limit =
      tbb::global_control::active_value(tbb::global_control::max_allowed_parallelism);
  return std::min(static_cast<int>(limit), tbb::this_task_arena::max_concurrency());
}

int Cores() { return tbb::info::default_concurrency(); }

void WithJobs(int jobs, const std::function<void()>& work) {
  if (jobs >= Jobs()) return work();
  tbb::task_arena(jobs).execute(work);
}

void OnThreads(int count, const std::function<void()>& work) {
  // Bound to its caller's context, the loop would end in silence if that were cancelled.
  tbb::task_group_context own(tbb::task_group_context::isolated);
  const auto call = [&](int) { work(); };
  // Isolated, so that a thread waiting for an inner loop never starts another outer item.
  tbb::this_task_arena::isolate(
      [&] { tbb::parallel_for(0, count, call, tbb::simple_partitioner(), own); });
}

}  // namespace meant
