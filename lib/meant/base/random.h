#pragma once

#include <cmath>
#include <cstdint>
#include <utility>
#include <vector>

namespace meant {

/// SplitMix64. Unlike <random>'s distributions, it gives the same numbers with every compiler.
class Random {
 public:
  explicit Random(std::uint64_t seed = 0) : state_(seed) { state_ = Next(); }

  std::uint64_t Next() {
    std::uint64_t bits = state_ += 0x9e3779b97f4a7c15;
    bits = (bits ^ (bits >> 30)) * 0xbf58476d1ce4e5b9;
    bits = (bits ^ (bits >> 27)) * 0x94d049bb133111eb;
    return bits ^ (bits >> 31);
  }
  /// From 0 to count - 1.
  int Below(int count) { return static_cast<int>(Next() % count); }
  float Uniform(float least = 0, float most = 1) {
    return least + (most - least) * static_cast<float>(Next() >> 40) * 0x1p-24F;
  }
  float Normal() {
    const float radius = std::sqrt(-2 * std::log(1 - Uniform()));
    return radius * std::cos(Uniform(0, 2 * static_cast<float>(M_PI)));
  }
  template <typename T>
  void Shuffle(std::vector<T>& items) {
    for (int i = static_cast<int>(items.size()); i > 1; --i)
      std::swap(items[i - 1], items[Below(i)]);
  }

 private:
  std::uint64_t state_;
};

}  // namespace meant
