// base/parallel.h on std::thread, for the thread sanitizer.
//
// Debian's oneTBB is not instrumented, so the sanitizer sees none of its synchronisation and takes
// every task for a race. Suppressing those reports would hide ours too, since each of our stacks
// runs through oneTBB. Here it sees everything, and the only order among items is the one that the
// header promises: neighbours always run on different threads, however few the cores.
#include <exception>
#include <future>
#include <thread>

#include "meant/base/parallel.h"

namespace meant {
namespace {

constexpr int kMostThreads = 3;
int threads = kMostThreads;

}  // namespace

void SetJobs(int jobs) { threads = jobs > 0 ? std::min(jobs, kMostThreads) : kMostThreads; }
int Jobs() { return threads; }

void ParallelFor(int count, const std::function<void(int)>& body) {
  if (count == 1) return body(0);
  std::vector<std::exception_ptr> failures(count);
  const auto work = [&](int first) {
    for (int index = first; index < count; index += threads) {
      try {
        body(index);
      } catch (...) {
        failures[index] = std::current_exception();
      }
    }
  };
  std::vector<std::thread> others;
  for (int first = 1; first < std::min(threads, count); ++first) others.emplace_back(work, first);
  work(0);
  for (std::thread& other : others) other.join();
  for (const std::exception_ptr& failure : failures) {
    if (failure) std::rethrow_exception(failure);
  }
}

void ParallelInOrder(int count, const std::function<void(int)>& produce,
                     const std::function<void(int)>& consume) {
  std::vector<std::future<void>> produced;
  for (int index = 0; index < count; ++index) {
    for (int next = static_cast<int>(produced.size()); next < std::min(index + threads, count);) {
      produced.push_back(std::async(std::launch::async, std::cref(produce), next++));
    }
    produced[index].get();
    consume(index);
  }
}

}  // namespace meant
