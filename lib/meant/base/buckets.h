#pragma once

#include <numeric>
#include <vector>

#include "meant/base/span.h"

namespace meant {

/// Items sorted, in linear time, into numbered buckets. Within one they keep their order.
template <typename T>
struct Buckets {
  Buckets() = default;
  Buckets(const std::vector<T>& unsorted, const std::vector<int>& bucket_of_item, int count)
      : items(unsorted.size()), firsts(count + 1) {
    for (const int bucket : bucket_of_item) ++firsts[bucket + 1];
    std::partial_sum(firsts.begin(), firsts.end(), firsts.begin());
    std::vector<int> next = firsts;
    for (int i = 0; i < Size(items); ++i) items[next[bucket_of_item[i]]++] = unsorted[i];
  }
  Span<const T> operator[](int bucket) const {
    return Span<const T>(items.data() + firsts[bucket], firsts[bucket + 1] - firsts[bucket]);
  }

  std::vector<T> items;
  std::vector<int> firsts;
};

}  // namespace meant
