#pragma once

#include <chrono>
#include <condition_variable>
#include <list>
#include <mutex>

namespace meant::serve {

/// The queue for work on audio. Several go at once, so that a long recording does not keep a short
/// one waiting.
class Turns {
 public:
  static constexpr int kAtOnce = 8;
  static constexpr int kMostWaiting = 8;

  /// A place at the front, until the end of the scope.
  class Turn {
   public:
    /// Waits for it. Throws Refusal at once if the queue is full, and Cancelled if the call is.
    explicit Turn(Turns& turns);
    Turn(const Turn&) = delete;
    Turn& operator=(const Turn&) = delete;
    ~Turn() { Leave(); }

   private:
    void Leave();

    Turns& turns_;
  };

  /// How long nobody has had a turn or waited for one; nothing, if somebody does now.
  std::chrono::steady_clock::duration Quiet();

 private:
  std::chrono::steady_clock::time_point last_left_ = std::chrono::steady_clock::now();
  std::mutex mutex_;
  std::condition_variable moved_;
  std::list<const Turn*> queue_;
};

}  // namespace meant::serve
