#pragma once

#include <optional>
#include <vector>

#include "meant/score/significance.h"

namespace meant {

struct Correlation {
  double pearson;
  /// 95%, by Fisher's transformation. It needs four points.
  std::optional<Interval> pearson_interval;
  /// Ties share their mean rank.
  double spearman;
};

/// `x` and `y` are equally long. Absent with fewer than three points, or if either is constant.
std::optional<Correlation> Correlate(const std::vector<double>& x, const std::vector<double>& y);

}  // namespace meant
