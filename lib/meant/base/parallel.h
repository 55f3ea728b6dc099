#pragma once

#include <algorithm>
#include <cstdint>
#include <functional>
#include <optional>
#include <utility>
#include <vector>

namespace meant {

/// Limits the threads of the whole process. Zero means all cores.
void SetJobs(int jobs);
int Jobs();

/// Calls `body` on 0 to count - 1, on any thread and in any order. If some calls throw, the
/// exception of the lowest index is rethrown.
void ParallelFor(int count, const std::function<void(int)>& body);

template <typename Function>
auto ParallelMap(int count, const Function& function) {
  using Result = decltype(function(0));
  std::vector<std::optional<Result>> slots(count);
  ParallelFor(count, [&](int index) { slots[index].emplace(function(index)); });
  std::vector<Result> results;
  results.reserve(count);
  for (auto& slot : slots) results.push_back(std::move(*slot));
  return results;
}

/// Runs `produce` in parallel and `consume` in order of index, with few items in between.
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
