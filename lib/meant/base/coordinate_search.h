#pragma once

#include "meant/base/parallel.h"

namespace meant {

/// A local minimum of `cost`, for a few parameters: it tries a step each way along each, and halves
/// the steps when none helps, so many times. It needs no gradient, and no convexity.
template <typename Point, typename Cost>
Point CoordinateSearch(Point point, const Point& steps, const Cost& cost, int most_halvings = 6) {
  double least = cost(point);
  for (int halvings = 0; halvings <= most_halvings;) {
    const double before = least;
    for (int axis = 0; axis < Size(point); ++axis) {
      ThrowIfCancelled();
      for (const float sign : {1.0F, -1.0F}) {
        Point tried = point;
        tried[axis] += sign * steps[axis] / static_cast<float>(1 << halvings);
        if (const double value = cost(tried); value < least) {
          point = tried;
          least = value;
          break;
        }
      }
    }
    if (least == before) ++halvings;
  }
  return point;
}

}  // namespace meant
