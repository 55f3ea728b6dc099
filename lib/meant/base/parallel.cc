#include "meant/base/parallel.h"

#include <tbb/global_control.h>
#include <tbb/parallel_for.h>
#include <tbb/parallel_pipeline.h>
#include <tbb/task_arena.h>

#include <exception>
#include <memory>
#include <mutex>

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

void ParallelFor(int count, const std::function<void(int)>& body) {
  if (count == 1) return body(0);
  std::mutex mutex;
  int first_failed = count;
  std::exception_ptr failure;
  const auto guarded = [&](int index) {
    try {
      body(index);
    } catch (...) {
      const std::lock_guard lock(mutex);
      if (index < first_failed) {
        first_failed = index;
        failure = std::current_exception();
      }
    }
  };
  // Isolated, so that a thread waiting for an inner loop never starts another outer item.
  tbb::this_task_arena::isolate(
      [&] { tbb::parallel_for(0, count, guarded, tbb::simple_partitioner()); });
  if (failure) std::rethrow_exception(failure);
}

void ParallelInOrder(int count, const std::function<void(int)>& produce,
                     const std::function<void(int)>& consume) {
  int next = 0;
  const auto take = [&](tbb::flow_control& control) {
    if (next == count) control.stop();
    return next++;
  };
  const auto work = [&](int index) {
    produce(index);
    return index;
  };
  tbb::this_task_arena::isolate([&] {
    tbb::parallel_pipeline(std::size_t{3} * Jobs(),
                           tbb::make_filter<void, int>(tbb::filter_mode::serial_in_order, take) &
                               tbb::make_filter<int, int>(tbb::filter_mode::parallel, work) &
                               tbb::make_filter<int, void>(tbb::filter_mode::serial_in_order,
                                                           [&](int index) { consume(index); }));
  });
}

}  // namespace meant
