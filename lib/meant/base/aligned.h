#pragma once

#include <cstddef>
#include <new>
#include <vector>

namespace meant {

/// Starts storage on a cache line, so that no vector load straddles two.
template <typename T>
struct CacheLineAllocator {
  using value_type = T;
  static constexpr std::align_val_t kAlignment{64};

  CacheLineAllocator() = default;
  template <typename U>
  explicit CacheLineAllocator(const CacheLineAllocator<U>& /*other*/) {}

  // NOLINTBEGIN(readability-identifier-naming): the standard chooses these names.
  T* allocate(std::size_t count) {
    return static_cast<T*>(::operator new(count * sizeof(T), kAlignment));
  }
  void deallocate(T* storage, std::size_t /*count*/) { ::operator delete(storage, kAlignment); }
  // NOLINTEND(readability-identifier-naming)
  bool operator==(const CacheLineAllocator& /*other*/) const { return true; }
  bool operator!=(const CacheLineAllocator& /*other*/) const { return false; }
};

template <typename T>
using AlignedVector = std::vector<T, CacheLineAllocator<T>>;

}  // namespace meant
