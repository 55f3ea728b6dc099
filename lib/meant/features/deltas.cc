#include "meant/features/deltas.h"

#include <algorithm>
#include <vector>

#include "meant/base/error.h"
#include "meant/base/span.h"

namespace meant {
namespace {

/// The filter that applies `taps` and then takes the slope of a least-squares line.
std::vector<float> Differentiate(const std::vector<float>& taps, int window) {
  const float sum_of_squares = static_cast<float>(window * (window + 1) * (2 * window + 1)) / 3;
  std::vector<float> result(Size(taps) + 2 * window);
  for (int offset = -window; offset <= window; ++offset) {
    for (int i = 0; i < Size(taps); ++i) {
      result[i + offset + window] += static_cast<float>(offset) * taps[i] / sum_of_squares;
    }
  }
  return result;
}

}  // namespace

Matrix AddDeltas(const Matrix& features, int order, int window) {
  if (order < 0 || order > 10 || window < 1 || window > 100) {
    throw Error("deltas need an order from 0 to 10 and a window from 1 to 100");
  }
  const int dim = features.cols();
  Matrix result(features.rows(), dim * (order + 1));
  std::vector<float> taps{1};
  for (int column = 0; column < result.cols(); column += dim) {
    for (int t = 0; t < features.rows(); ++t) {
      float* out = result.Row(t) + column;
      for (int i = 0; i < Size(taps); ++i) {
        const float* in = features.Row(std::clamp(t + i - Size(taps) / 2, 0, features.rows() - 1));
        const float tap = taps[i];
        for (int d = 0; d < dim; ++d) out[d] += tap * in[d];
      }
    }
    taps = Differentiate(taps, window);
  }
  return result;
}

}  // namespace meant
