#pragma once

#include <cmath>
#include <cstdint>
#include <vector>

namespace meant::testing {

/// A rising tone over noise, on the 16-bit scale. make_file_references.py has the same.
inline std::vector<float> Sweep(int count) {
  std::vector<float> samples(count);
  for (std::int64_t i = 0; i < count; ++i) {
    const double noise = (i * i * 7919 + i * 104729) % 2003 - 1001;
    samples[i] = static_cast<float>(8000 * std::cos(0.05 * i + 2e-5 * i * i) + noise / 4);
  }
  return samples;
}

}  // namespace meant::testing
