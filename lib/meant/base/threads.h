// All that meant asks of oneTBB. Use it through base/parallel.h.
#pragma once

#include <functional>

namespace meant {

/// Limits the threads of the whole process, so it is for programs. Zero means all cores.
void SetJobs(int jobs);
/// How many threads the current call may use.
int Jobs();
/// How many it could use if it were not limited.
int Cores();

/// Runs `work` with Jobs() at most `jobs`. Other threads' calls are not affected.
void WithJobs(int jobs, const std::function<void()>& work);

/// Calls `work`, which must not throw, `count` times: at once, as far as threads are free.
void OnThreads(int count, const std::function<void()>& work);

}  // namespace meant
