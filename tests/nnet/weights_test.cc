#define HWY_WANT_AVX3_DL  // As in nnet/quantised.cc, so that VNNI is tested where there is any.
#include "meant/nnet/weights.h"

#include <gtest/gtest.h>

#include <numeric>

#include "meant/nnet/quantised.h"
#include "support/targets.h"
#include "support/tensors.h"

namespace meant::testing {
namespace {

using nnet::Tensor;

Tensor Product(const StridedView& x, const nnet::Weights& weights) {
  Tensor sum = Tensor::Zeros(x.rows, weights.outputs());
  weights.MultiplyAdd(
      x, [](const nnet::Tile& /*tile*/) {}, sum);
  return sum;
}

Tensor PlainProduct(const Tensor& x, const Tensor& weights) {
  Tensor sum(x.rows(), weights.rows());
  for (int i = 0; i < sum.rows(); ++i) {
    for (int j = 0; j < sum.cols(); ++j) {
      sum.Row(i)[j] =
          static_cast<float>(std::inner_product(x.Row(i), x.Row(i + 1), weights.Row(j), 0.0));
    }
  }
  return sum;
}

TEST(Weights, MultiplyAsDoubleArithmeticDoesOnEveryTarget) {
  Random random(1);
  // Sizes on both sides of every run, panel and tile.
  for (const auto& [rows, outputs, inputs] :
       {std::array{1, 70, 7}, {5, 16, 64}, {8, 65, 129}, {99, 19, 70}, {4, 790, 20}, {3, 9, 200}}) {
    const Tensor x = RandomTensor(rows, inputs, random), w = RandomTensor(outputs, inputs, random);
    const Tensor dy = RandomTensor(rows, outputs, random), truth = PlainProduct(x, w);
    const Tensor dx = PlainProduct(dy, Tensor::CopyOf(StridedView(w).Transposed()));
    OnEveryTarget([&] {
      for (const auto& [weights, error] :
           {std::pair{nnet::FloatWeights(w), 1e-6}, {nnet::QuantisedWeights(w), 0.025}}) {
        EXPECT_LT(RelativeError(Product(x, *weights), truth), error);
        EXPECT_LT(RelativeError(Product(dy, *weights->Transposed()), dx), 1.5 * error);
        std::vector<float> row(w.cols());
        weights->CopyRow(w.rows() - 1, row.data());
        EXPECT_LT(RelativeError(row, {w.Row(w.rows() - 1), row.size()}), error);
      }
    });
  }
}

TEST(QuantisedWeights, NeverOverflowWhenInputsLineUpWithWeights) {
  // Every number of equal values, of either sign, in one half of a run or in both.
  constexpr int kRun = 64;
  Tensor patterns = Tensor::Zeros(4 * kRun, kRun);
  for (int row = 0; row < patterns.rows(); ++row) {
    for (int i = 0; i <= row / 4; ++i) {
      if (row % 4 < 2 || i % 4 < 2) patterns.Row(row)[i] = row % 2 == 0 ? 3 : -3;
    }
  }
  const Tensor truth = PlainProduct(patterns, patterns);
  OnEveryTarget([&] {
    const Tensor product = Product(patterns, *nnet::QuantisedWeights(patterns));
    double worst = 0;
    for (std::size_t i = 0; i < truth.size(); ++i) {
      worst = std::max(worst, std::abs(product.data()[i] / double{truth.data()[i]} - 1));
    }
    EXPECT_LT(worst, 0.04);
  });
}

TEST(QuantisedWeights, LetAnOutlierHarmOnlyItsOwnRun) {
  Random random(2);
  Tensor x = RandomTensor(4, 128, random), w = RandomTensor(32, 128, random);
  for (int row = 0; row < x.rows(); ++row) x.Row(row)[0] = 1e4;
  for (int row = 0; row < w.rows(); ++row) std::fill_n(w.Row(row), 64, 0.0F);
  EXPECT_LT(RelativeError(Product(x, *nnet::QuantisedWeights(w)), PlainProduct(x, w)), 0.025);
}

TEST(Weights, GiveARowTheSameBytesWhateverTheThreadsAndTheOtherRows) {
  Random random(3);
  const Tensor x = RandomTensor(200, 70, random), w = RandomTensor(130, 70, random);
  for (const auto& weights : {nnet::FloatWeights(w), nnet::QuantisedWeights(w)}) {
    const auto all = [&] { return Product(x, *weights); };
    const Tensor alone = OnThreads(1, all);
    EXPECT_EQ(ValuesOf(OnThreads(2, all)), ValuesOf(alone));
    EXPECT_EQ(ValuesOf(Product(x.Rows(101, 1), *weights)), ValuesOf({alone.Row(101), 130}));
  }
}

}  // namespace
}  // namespace meant::testing
