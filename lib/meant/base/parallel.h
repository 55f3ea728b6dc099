#pragma once

#include <algorithm>
#include <atomic>
#include <cstdint>
#include <functional>
#include <optional>
#include <utility>
#include <vector>

#include "meant/base/span.h"
#include "meant/base/threads.h"

namespace meant {

/// The threads of a call into the library, and whether it is still wanted. Both follow the call
/// into every parallel loop, so nothing below needs a parameter for them.
class CallControl {
 public:
  /// Zero threads means all.
  explicit CallControl(int threads = 0) : threads_(threads) {}

  void Run(const std::function<void()>& work) const;
  /// From any thread, and for good: Run throws Cancelled, now and later, as do the calls in it.
  void Cancel() { cancelled_ = true; }
  bool cancelled() const { return cancelled_; }

 private:
  int threads_;
  std::atomic<bool> cancelled_{false};
};

/// For loops that may run for more than a moment. The parallel ones call it before each item.
void ThrowIfCancelled();

/// Calls `body` on 0 to count - 1, on any thread. Once a call has thrown, no later item starts, and
/// the exception of the lowest index is rethrown.
void ParallelFor(int count, const std::function<void(int)>& body);

template <typename Function>
auto ParallelMap(int count, const Function& function) {
  using Result = decltype(function(0));
  std::vector<std::optional<Result>> slots(count);
  ParallelFor(count, [&](int index) { slots[index].emplace(function(index)); });
  return MapEach(slots, [](auto& slot) { return std::move(*slot); });
}

/// Runs `produce` in parallel and `consume` in order of index, with few items in between.
/// After an exception it stops as ParallelFor does, having consumed the items before it.
void ParallelInOrder(int count, const std::function<void(int)>& produce,
                     const std::function<void(int)>& consume);

/// Sums `add(index, sum)` over all indices with `Sum::operator+=`. The shards and their order do
/// not depend on the number of threads, so neither does the rounding.
template <typename Sum, typename Add>
Sum ParallelSum(int count, const Sum& zero, const Add& add) {
  constexpr int kLeastShardSize = 32;
  constexpr int kMostShards = 64;
  const int shards = std::clamp(count / kLeastShardSize, std::min(count, 2), kMostShards);
  const auto first = [&](int shard) {
    return static_cast<int>(std::int64_t{count} * shard / shards);
  };
  std::vector<std::optional<Sum>> parts(shards);
  Sum total = zero;
  ParallelInOrder(
      shards,
      [&](int shard) {
        Sum& part = parts[shard].emplace(zero);
        for (int index = first(shard); index < first(shard + 1); ++index) add(index, part);
      },
      [&](int shard) {
        total += *parts[shard];
        parts[shard].reset();
      });
  return total;
}

}  // namespace meant
