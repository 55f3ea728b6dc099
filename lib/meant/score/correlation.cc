#include "meant/score/correlation.h"

#include <algorithm>
#include <cmath>
#include <numeric>

#include "meant/base/span.h"

namespace meant {
namespace {

constexpr double kNormal95 = 1.959964;

double Pearson(const std::vector<double>& x, const std::vector<double>& y) {
  const double mean_x = std::accumulate(x.begin(), x.end(), 0.0) / Size(x);
  const double mean_y = std::accumulate(y.begin(), y.end(), 0.0) / Size(y);
  double xx = 0, xy = 0, yy = 0;
  for (int i = 0; i < Size(x); ++i) {
    xx += (x[i] - mean_x) * (x[i] - mean_x);
    xy += (x[i] - mean_x) * (y[i] - mean_y);
    yy += (y[i] - mean_y) * (y[i] - mean_y);
  }
  return std::clamp(xy / std::sqrt(xx * yy), -1.0, 1.0);
}

std::vector<double> Ranks(const std::vector<double>& values) {
  std::vector<double> sorted = values;
  std::sort(sorted.begin(), sorted.end());
  return MapEach(values, [&](double value) {
    const auto [first, last] = std::equal_range(sorted.begin(), sorted.end(), value);
    return 0.5 * static_cast<double>((first - sorted.begin()) + (last - sorted.begin()));
  });
}

bool IsConstant(const std::vector<double>& values) {
  return std::count(values.begin(), values.end(), values.front()) == Size(values);
}

}  // namespace

std::optional<Correlation> Correlate(const std::vector<double>& x, const std::vector<double>& y) {
  if (x.size() < 3 || IsConstant(x) || IsConstant(y)) return std::nullopt;
  Correlation result{Pearson(x, y), std::nullopt, Pearson(Ranks(x), Ranks(y))};
  if (x.size() > 3) {
    const double centre = std::atanh(result.pearson);
    const double margin = kNormal95 / std::sqrt(Size(x) - 3);
    result.pearson_interval = {std::tanh(centre - margin), std::tanh(centre + margin)};
  }
  return result;
}

}  // namespace meant
