#include "meant/gmm/gmm.h"

#include <algorithm>
#include <cmath>
#include <functional>

#include "meant/gmm/kernels.h"

namespace meant {

void GmmSet::Write(BinaryWriter& out) const {
  out.Array(firsts);
  out.Array(weights);
  out.Floats(means);
  out.Floats(variances);
}

GmmSet GmmSet::Read(BinaryReader& in) {
  GmmSet gmms{in.Array<int>(), in.Array<float>(), in.Floats(), in.Floats()};
  const std::vector<int>& starts = gmms.firsts;
  const int count = gmms.num_gaussians();
  in.Require(Size(starts) > 1 && starts.front() == 0 && starts.back() == count &&
                 std::is_sorted(starts.begin(), starts.end(), std::less_equal<>()) &&
                 Size(gmms.weights) == count && gmms.variances.rows() == count &&
                 gmms.variances.cols() == gmms.dimension(),
             "the Gaussians do not match their mixtures");
  const auto all_positive = [](Span<const float> values) {
    return std::count_if(values.begin(), values.end(),
                         [](float x) { return x > 0 && std::isfinite(x); }) == Size(values);
  };
  in.Require(all_positive(gmms.weights) && all_positive(gmms.variances),
             "a weight or a variance is not positive");
  return gmms;
}

PackedGmms::PackedGmms(const GmmSet& gmms, const Matrix& means)
    : firsts(gmms.firsts),
      constants(gmms.num_gaussians()),
      coefficients(gmms.num_gaussians(), 2 * gmms.dimension()) {
  const int dim = gmms.dimension();
  for (int g = 0; g < gmms.num_gaussians(); ++g) {
    const float* mean = means.Row(g);
    const float* variance = gmms.variances.Row(g);
    float* row = coefficients.Row(g);
    for (int i = 0; i < dim; ++i) row[i] = mean[i] / variance[i];
    for (int i = 0; i < dim; ++i) row[dim + i] = -0.5F / variance[i];
    double determinant = 1;
    double distance = 0;
    for (int i = 0; i < dim; ++i) {
      determinant *= 2 * M_PI * variance[i];
      distance += mean[i] * row[i];
    }
    constants[g] =
        static_cast<float>(std::log(gmms.weights[g] / std::sqrt(determinant)) - distance / 2);
  }
}

float PackedGmms::Posteriors(int pdf, const float* frame, std::vector<float>& shares) const {
  const int first = firsts[pdf];
  shares.resize(firsts[pdf + 1] - first);
  ScoreGaussians(coefficients.Row(first), &constants[first], Size(shares), coefficients.cols() / 2,
                 frame, shares.data());
  return NormaliseLogs(shares.data(), Size(shares));
}

}  // namespace meant
