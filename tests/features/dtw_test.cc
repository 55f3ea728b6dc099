#include "meant/features/dtw.h"

#include <cmath>
#include <numeric>

#include "meant/base/random.h"
#include "meant/base/span.h"
#include "support/messages.h"

namespace meant {
namespace {

Matrix Column(const std::vector<float>& values) {
  Matrix frames(Size(values), 1);
  std::copy(values.begin(), values.end(), frames.data());
  return frames;
}

/// Walks every path that the header's words allow.
struct EveryPath {
  double Distance(int i, int j) const { return std::hypot(a(i, 0) - b(j, 0), a(i, 1) - b(j, 1)); }

  static double Omitted(const std::vector<float>& prices, int first, int last) {
    if (prices.empty()) return first == last ? 0 : HUGE_VAL;
    return std::accumulate(prices.begin() + first, prices.begin() + last, 0.0);
  }
  double Before(int i, int j) const {
    return Omitted(options.omit_a, 0, i) + Omitted(options.omit_b, 0, j);
  }
  double After(int i, int j) const {
    return Omitted(options.omit_a, i + 1, a.rows()) + Omitted(options.omit_b, j + 1, b.rows());
  }

  double From(int i, int j, int new_frames) const {
    const double n = a.rows(), m = b.rows();
    if (i == a.rows() || j == b.rows() ||
        std::abs((i + 0.5) / n - (j + 0.5) / m) > options.band + 0.5 / n + 0.5 / m) {
      return HUGE_VAL;
    }
    return new_frames * Distance(i, j) +
           std::min({After(i, j), From(i + 1, j, 1), From(i, j + 1, 1), From(i + 1, j + 1, 2)});
  }

  double Least() const {
    double least = HUGE_VAL;
    for (int i = 0; i < a.rows(); ++i) {
      for (int j = 0; j < b.rows(); ++j) least = std::min(least, Before(i, j) + From(i, j, 2));
    }
    return least / (a.rows() + b.rows());
  }

  double CostOf(const std::vector<std::pair<int, int>>& path) const {
    double cost =
        Before(path[0].first, path[0].second) + After(path.back().first, path.back().second);
    std::pair last(path[0].first - 1, path[0].second - 1);
    for (const auto& [i, j] : path) {
      cost += (i - last.first + j - last.second) * Distance(i, j);
      last = {i, j};
    }
    return cost / (a.rows() + b.rows());
  }

  Matrix a, b;
  DtwOptions options;
};

TEST(Dtw, EqualsTheBestOfEveryPath) {
  Random random(1);
  const auto draw = [&](Matrix& frames, std::vector<float>& prices) {
    frames = Matrix(1 + random.Below(7), 2);
    for (float& value : Span<float>(frames)) value = random.Normal();
    prices.resize(random.Below(2) == 0 ? 0 : frames.rows());
    for (float& price : prices) price = random.Uniform(0, 3);
  };
  for (int trial = 0; trial < 300; ++trial) {
    EveryPath all;
    draw(all.a, all.options.omit_a);
    draw(all.b, all.options.omit_b);
    all.options.band = random.Uniform(0, trial % 2 == 0 ? 0.1F : 1);
    const double least = all.Least();
    ASSERT_TRUE(std::isfinite(least));
    EXPECT_NEAR(DtwDistance(all.a, all.b, all.options), least, 1e-5);
    EXPECT_NEAR(all.CostOf(DtwPath(all.a, all.b, all.options)), least, 1e-5);
  }
}

TEST(Dtw, ForgivesTempoWithinTheBandAndChargesForOmittedEnds) {
  const Matrix early = Column({0, 5, 5, 5, 5, 5}), late = Column({0, 0, 0, 0, 0, 5});
  EXPECT_EQ(DtwDistance(early, late, {1}), 0);
  EXPECT_GT(DtwDistance(early, late, {0.1F}), 0);
  EXPECT_FLOAT_EQ(DtwDistance(Column({90, 1, 2}), Column({1, 2}), {1, {3, 3, 3}}), 3.0F / 5);
}

TEST(Dtw, RefusesSizesThatDisagreeAndHasNoPathThroughNothing) {
  EXPECT_ERROR(DtwDistance(Matrix(2, 1), Matrix(2, 3)), "one dimension");
  EXPECT_ERROR(DtwDistance(Matrix(2, 1), Matrix(2, 1), {1, {0}}), "for each frame");
  EXPECT_TRUE(std::isinf(DtwDistance({}, Matrix(2, 1))));
  EXPECT_TRUE(DtwPath({}, Matrix(2, 1)).empty());
}

}  // namespace
}  // namespace meant
