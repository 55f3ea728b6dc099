#include <gtest/gtest.h>

#include <array>
#include <map>
#include <numeric>

#include "meant/base/decompositions.h"
#include "meant/base/multiply.h"
#include "meant/base/parallel.h"
#include "support/acoustics.h"
#include "support/signals.h"
#include "support/targets.h"

namespace meant::testing {
namespace {

Matrix PlainProduct(const StridedView& left, const StridedView& right) {
  Matrix product(left.rows, right.cols);
  for (int i = 0; i < left.rows; ++i) {
    for (int j = 0; j < right.cols; ++j) {
      double sum = 0;
      for (int k = 0; k < left.cols; ++k) {
        sum += double{left.data[i * left.row_stride + k * left.col_stride]} *
               right.data[k * right.row_stride + j * right.col_stride];
      }
      product(i, j) = static_cast<float>(sum);
    }
  }
  return product;
}

TEST(Multiply, EqualsDoubleArithmeticOnEveryTarget) {
  OnEveryTarget([] {
    Random random(1);
    // Sizes on both sides of every tile, panel and cache block.
    for (const int rows : {0, 1, 5, 6, 9, 245}) {
      for (const auto& [depth, cols] : {std::pair{1, 1}, {7, 15}, {256, 16}, {259, 35}, {0, 3}}) {
        const Matrix a = RandomMatrix(rows, depth, random), b = RandomMatrix(depth, cols, random);
        EXPECT_LT(LargestDifference(Multiply(a, b), PlainProduct(a, b)), 1e-4);
        const StridedView at = StridedView(a).Transposed(), bt = StridedView(b).Transposed();
        EXPECT_LT(LargestDifference(Multiply(bt, at), PlainProduct(bt, at)), 1e-4);
      }
    }
    const Matrix frames = RandomMatrix(20, 4, random), weights = RandomMatrix(12, 5, random);
    const StridedView overlapping(frames.data(), 18, 12, 4);
    EXPECT_LT(LargestDifference(Multiply(overlapping, weights), PlainProduct(overlapping, weights)),
              1e-5);
    for (int count = 0; count < 40; ++count) {
      const float* values = frames.data();
      EXPECT_NEAR(Dot(values + 1, values + 40, count),
                  std::inner_product(values + 1, values + 1 + count, values + 40, 0.0), 1e-5);
    }
  });
}

TEST(MultiplyAdd, NeedsNoPackingOfRowsOrOfColumns) {
  OnEveryTarget([] {
    Random random(3);
    for (const auto& [rows, depth, cols] : {std::array{7, 8, 70}, {4, 133, 9}, {1, 3, 32}}) {
      const Matrix a = RandomMatrix(rows, depth, random);
      const Matrix b = RandomMatrix(depth, cols, random), c = RandomMatrix(cols, depth, random);
      for (const StridedView& right : {StridedView(b), StridedView(c).Transposed()}) {
        Matrix sum(rows, cols, 1), truth = sum;
        MultiplyAdd(a, right, sum.data(), cols);
        EXPECT_LT(LargestDifference(sum, truth += PlainProduct(a, right)), 1e-4);
      }
    }
  });
}

TEST(ParallelMultiplyAdd, AddsInsideItsColumnsAndGivesTheSameBitsOnAnyThreads) {
  OnEveryTarget([] {
    Random random(2);
    const Matrix a = RandomMatrix(203, 40, random), b = RandomMatrix(40, 19, random);
    std::vector<Matrix> sums;
    for (const int jobs : {1, 2, 3}) {
      SetJobs(jobs);
      ParallelMultiplyAdd(a, PackedMatrix(b), sums.emplace_back(203, 21, 7).data(), 21);
      EXPECT_EQ(sums.back(), sums.front());
    }
    SetJobs(0);
    const Matrix product = PlainProduct(a, b);
    for (int i = 0; i < 203; ++i) {
      for (int j = 0; j < 21; ++j)
        ASSERT_NEAR(sums[0](i, j), 7 + (j < 19 ? product(i, j) : 0), 1e-4);
    }
  });
}

DoubleMatrix TwoByTwo(std::initializer_list<double> values) {
  DoubleMatrix matrix(2, 2);
  std::copy(values.begin(), values.end(), matrix.data());
  return matrix;
}

TEST(Inverse, EqualsACaseWorkedOnPaper) {
  EXPECT_LT(LargestDifference(Inverse(TwoByTwo({1, 2, 3, 4})), TwoByTwo({-2, 1, 1.5, -0.5})), 1e-9);
}

TEST(GeneralisedEigenvectors, ComeLargestFirstAndScaledByTheWithinMatrix) {
  // The ratios are 8 / 4 and 3 / 0.25.
  const Matrix v = GeneralisedEigenvectors(TwoByTwo({8, 0, 0, 3}), TwoByTwo({4, 0, 0, 0.25}), 2);
  EXPECT_NEAR(std::abs(v(0, 1)), 2, 1e-6);
  EXPECT_NEAR(std::abs(v(1, 0)), 0.5, 1e-6);
  EXPECT_NEAR(std::abs(v(0, 0)) + std::abs(v(1, 1)), 0, 1e-6);
}

TEST(Random, NormalHasTheMomentsOfOne) {
  Random random(3);
  constexpr int kDraws = 100'000;
  std::array<double, 5> moments{};
  for (int n = 0; n < kDraws; ++n) {
    const double x = random.Normal();
    for (int power = 1; power <= 4; ++power) moments[power] += std::pow(x, power) / kDraws;
  }
  EXPECT_NEAR(moments[1], 0, 0.015);
  EXPECT_NEAR(moments[2], 1, 0.02);
  EXPECT_NEAR(moments[4], 3, 0.15);
}

TEST(Random, ShufflesIntoEveryOrderEquallyOften) {
  Random random(4);
  std::map<std::vector<int>, int> counts;
  for (int n = 0; n < 6000; ++n) {
    std::vector<int> items{1, 2, 3};
    random.Shuffle(items);
    ++counts[items];
  }
  for (const auto& [order, count] : counts) EXPECT_NEAR(count, 1000, 120);
}

}  // namespace
}  // namespace meant::testing
