// base/threads.h on std::thread, for the thread sanitizer.
//
// Debian's oneTBB is not instrumented, so the sanitizer sees none of its synchronisation and takes
// every task for a race. Suppressing those reports would hide ours too, since each of our stacks
// runs through oneTBB. Here it sees everything, and there are several threads however few the
// cores.
#include <algorithm>
#include <thread>
#include <utility>
#include <vector>

#include "meant/base/threads.h"

namespace meant {
namespace {

constexpr int kMostThreads = 3;
int process_limit = kMostThreads;
thread_local int call_limit = kMostThreads;

}  // namespace

void SetJobs(int jobs) { process_limit = jobs > 0 ? jobs : kMostThreads; }
int Jobs() { return std::min(process_limit, call_limit); }

int Cores() { return Jobs(); }

void WithJobs(int jobs, const std::function<void()>& work) {
  struct Restore {
    ~Restore() { call_limit = outer; }
    int outer;
  } restore{std::exchange(call_limit, std::min(jobs, call_limit))};
  work();
}

void OnThreads(int count, const std::function<void()>& work) {
  std::vector<std::thread> threads(count);
  for (std::thread& thread : threads) thread = std::thread(WithJobs, Jobs(), work);
  for (std::thread& thread : threads) thread.join();
}

}  // namespace meant
