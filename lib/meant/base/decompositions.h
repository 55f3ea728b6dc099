// The few matrix decompositions that the library needs, so that one file pays for Eigen's.
#pragma once

#include "meant/base/matrix.h"

namespace meant {

/// `square` must not be singular.
DoubleMatrix Inverse(const DoubleMatrix& square);

/// The `count` rows v with the largest v·between·v under v·within·v = 1, largest first.
/// Both are symmetric, and `within` is positive definite.
Matrix GeneralisedEigenvectors(const DoubleMatrix& between, const DoubleMatrix& within, int count);

}  // namespace meant
