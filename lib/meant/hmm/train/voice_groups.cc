#include "meant/hmm/train/voice_groups.h"

#include <cmath>

#include "meant/base/multiply.h"
#include "meant/base/span.h"

namespace meant {

std::vector<float> FindVoiceAxis(const std::vector<Matrix>& transforms) {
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
  const Matrix direction = Multiply(StridedView(points).Transposed(), scores);
  std::vector<float> axis(direction.data(), direction.data() + size);
  float middle = 0;
  for (const Matrix& transform : transforms) middle += Dot(transform.data(), axis.data(), size);
  axis.push_back(middle / static_cast<float>(points.rows()));
  return axis;
}

int GroupOfVoice(const Matrix& transform, const std::vector<float>& axis) {
  return Dot(transform.data(), axis.data(), Size(transform)) > axis.back() ? 1 : 0;
}

}  // namespace meant
