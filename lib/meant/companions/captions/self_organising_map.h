// Kohonen's batch map: a codebook whose vectors lie on a grid, and learn from their neighbours'
// points as well as their own. That smoothing lets a large codebook be made from few points.
#pragma once

#include <vector>

#include "meant/base/matrix.h"

namespace meant {

/// The default is that of Karjalainen and others (1997).
struct MapShape {
  int rows = 7;
  int columns = 10;

  int size() const { return rows * columns; }
};

/// The map's vectors, row of the grid after row. It starts on the plane of the points' two
/// principal axes, so no chance is involved. There must be a point.
Matrix TrainMap(const Matrix& points, const MapShape& shape);

/// Fits a trained map to points that are much like those it was trained on.
Matrix RefineMap(const Matrix& points, const MapShape& shape, Matrix map);

/// For each point, the row of `codebook` at the least Euclidean distance.
std::vector<int> NearestRows(const Matrix& points, const Matrix& codebook);

}  // namespace meant
