#pragma once

#include <cmath>
#include <utility>

namespace meant {

/// ln(e^a + e^b). Either may be minus infinity.
inline double LogAdd(double a, double b) {
  if (a < b) std::swap(a, b);
  return b == -HUGE_VAL ? a : a + std::log1p(std::exp(b - a));
}

}  // namespace meant
