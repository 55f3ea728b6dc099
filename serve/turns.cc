#include "turns.h"

#include <algorithm>

#include "meant/base/parallel.h"
#include "net/refusal.h"

namespace meant::serve {

Turns::Turn::Turn(Turns& turns) : turns_(turns) {
  try {
    std::unique_lock lock(turns.mutex_);
    std::list<const Turn*>& queue = turns.queue_;
    if (Size(queue) >= kAtOnce + kMostWaiting)
      throw Refusal(kTooMany, "too many recordings are waiting; try again in a moment");
    const auto place = queue.insert(queue.end(), this);
    while (std::distance(queue.begin(), place) >= kAtOnce) {
      turns.moved_.wait_for(lock, std::chrono::milliseconds(100));
      ThrowIfCancelled();
    }
  } catch (...) {
    Leave();
    throw;
  }
}

void Turns::Turn::Leave() {
  const std::lock_guard lock(turns_.mutex_);
  turns_.queue_.remove(this);
  turns_.last_left_ = std::chrono::steady_clock::now();
  turns_.moved_.notify_all();
}

std::chrono::steady_clock::duration Turns::Quiet() {
  const std::lock_guard lock(mutex_);
  const auto now = std::chrono::steady_clock::now();
  return now - (queue_.empty() ? last_left_ : now);
}

}  // namespace meant::serve
