#include "meant/base/parallel.h"

#include <condition_variable>
#include <exception>
#include <mutex>

#include "meant/common.h"

namespace meant {
namespace {

/// A call, and the one that it was made from.
struct Call {
  const CallControl* control;
  const Call* outer;
};

thread_local const Call* current_call = nullptr;

/// Makes the thread work for a call, until the end of the scope.
class WorkingFor {
 public:
  explicit WorkingFor(const Call* call) : outer_(std::exchange(current_call, call)) {}
  WorkingFor(const WorkingFor&) = delete;
  ~WorkingFor() { current_call = outer_; }

 private:
  const Call* outer_;
};

void RunItems(int count, const std::function<void(int)>& body) {
  // Items start in order, so all those before a failure have started when it stops the loop.
  std::atomic<int> next{0}, first_failed{count};
  std::mutex mutex;
  std::exception_ptr failure;
  const auto work = [&, call = current_call] {
    const WorkingFor working(call);
    // Relaxed, or the thread sanitizer would take the items for ordered and miss their races.
    for (int index; (index = next.fetch_add(1, std::memory_order_relaxed)) < first_failed;) {
      try {
        body(index);
      } catch (...) {
        const std::lock_guard lock(mutex);
        if (index > first_failed) return;
        first_failed = index;
        failure = std::current_exception();
      }
    }
  };
  const int threads = count > 1 ? std::min(count, Jobs()) : 1;
  threads > 1 ? OnThreads(threads, work) : work();
  if (failure) std::rethrow_exception(failure);
}

}  // namespace

void CallControl::Run(const std::function<void()>& work) const {
  const Call call{this, current_call};
  WithJobs(threads_ > 0 ? threads_ : Jobs(), [&] {
    const WorkingFor working(&call);
    ThrowIfCancelled();
    work();
  });
}

void ThrowIfCancelled() {
  for (const Call* call = current_call; call != nullptr; call = call->outer) {
    if (call->control->cancelled()) throw Cancelled();
  }
}

void ParallelFor(int count, const std::function<void(int)>& body) {
  RunItems(count, [&](int index) {
    ThrowIfCancelled();
    body(index);
  });
}

void ParallelInOrder(int count, const std::function<void(int)>& produce,
                     const std::function<void(int)>& consume) {
  const int most_ahead = 3 * Jobs();
  std::mutex mutex;
  std::condition_variable moved;
  std::vector<bool> produced(count + 1);
  int consumed = 0, first_failed = count;
  RunItems(count, [&](int index) {
    std::unique_lock lock(mutex);
    moved.wait(lock, [&] { return index < consumed + most_ahead || index > first_failed; });
    if (index > first_failed) return;
    const auto run = [&](const std::function<void(int)>& step, int item) {
      lock.unlock();
      try {
        ThrowIfCancelled();
        step(item);
      } catch (...) {
        lock.lock();
        first_failed = std::min(first_failed, item);
        moved.notify_all();
        throw;
      }
      lock.lock();
    };
    run(produce, index);
    produced[index] = true;
    // Whoever made the next item consumes it, and all that wait behind it.
    for (int item = index; item == consumed && produced[item]; ++item) {
      run(consume, item);
      ++consumed;
      moved.notify_all();
    }
  });
}

}  // namespace meant
