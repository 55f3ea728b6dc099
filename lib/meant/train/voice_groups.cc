#include "meant/train/voice_groups.h"

#include <cmath>

#include "meant/base/multiply.h"
#include "meant/base/span.h"

namespace meant {

std::vector<int> GroupVoices(const std::vector<Matrix>& transforms) {
  const int size = Size(transforms[0]);
  Matrix points(Size(transforms), size);
  for (int i = 0; i < size; ++i) {
    float mean = 0;
    for (const Matrix& transform : transforms)
      mean += transform.data()[i] / static_cast<float>(points.rows());
    for (int n = 0; n < points.rows(); ++n) points(n, i) = transforms[n].data()[i] - mean;
  }
  // The first principal component, by power iteration.
  constexpr int kIterations = 30;
  Matrix scores(points.rows(), 1);
  scores(0, 0) = 1;
  for (int iteration = 0; iteration < kIterations; ++iteration) {
    scores = Multiply(points, Multiply(StridedView(points).Transposed(), scores));
    const float length = std::sqrt(Dot(scores.data(), scores.data(), scores.rows())) + 1e-20F;
    for (float& score : Span<float>(scores)) score /= length;
  }
  std::vector<int> groups(points.rows());
  for (int n = 0; n < points.rows(); ++n) groups[n] = scores(n, 0) > 0 ? 1 : 0;
  return groups;
}

}  // namespace meant
