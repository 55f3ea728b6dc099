#pragma once

#include <algorithm>
#include <cmath>
#include <vector>

namespace meant {

/// The value that about `share` of the others lie below. There must be one.
template <typename T>
T Quantile(std::vector<T> values, double share) {
  const auto place = values.begin() + std::lround(share * static_cast<double>(values.size() - 1));
  std::nth_element(values.begin(), place, values.end());
  return *place;
}

}  // namespace meant
