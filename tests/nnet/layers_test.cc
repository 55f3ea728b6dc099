#include "meant/nnet/layers.h"

#include <gmock/gmock.h>

#include <numeric>

#include "meant/nnet/adamw.h"
#include "meant/nnet/attention.h"
#include "meant/nnet/kernels.h"
#include "support/targets.h"
#include "support/tensors.h"

namespace meant::testing {
namespace {

using nnet::Tensor;
using ::testing::FloatNear;
using ::testing::Pointwise;

Tensor Rows(int rows, const std::vector<float>& values) {
  const int cols = Size(values) / rows;
  return Tensor::CopyOf({values.data(), rows, cols, cols});
}

Matrix RandomFactor(int rows, int cols, Random& random) {
  Matrix factor(rows, cols);
  for (float& value : Span<float>(factor)) value = random.Normal();
  return factor;
}

double Inner(Span<const float> a, Span<const float> b) {
  return std::inner_product(a.begin(), a.end(), b.begin(), 0.0);
}

/// Holds `gradient` against finite differences of forward() · dy, in a few random directions.
void ExpectGradient(Span<float> values, Span<const float> gradient, const Tensor& dy,
                    const std::function<Tensor()>& forward) {
  Random random(7);
  for (int trial = 0; trial < 3; ++trial) {
    const Tensor direction = RandomTensor(1, Size(values), random);
    EXPECT_NEAR(SlopeAlong(values, direction, 0.02, [&] { return Inner(forward(), dy); }),
                Inner(gradient, direction), 1e-3 * std::sqrt(Inner(gradient, gradient)));
  }
}

TEST(Kernels, EqualTheStandardLibraryOnEveryTarget) {
  std::vector<float> x, gelu, shares;
  double total = 0;
  for (int i = -303; i < 100; ++i) x.push_back(static_cast<float>(i) / 7);
  for (const double value : x) total += std::exp(value);
  for (const double value : x) {
    gelu.push_back(static_cast<float>(value * std::erfc(-value / std::sqrt(2)) / 2));
    shares.push_back(static_cast<float>(std::exp(value) / total));
  }
  OnEveryTarget([&] {
    EXPECT_THAT(ValuesOf(nnet::Gelu(Rows(1, x))), Pointwise(FloatNear(2e-6F), gelu));
    EXPECT_NEAR(nnet::LogSumExp(x.data(), Size(x)), std::log(total), 1e-5);
    std::vector<float> softmax = x;
    nnet::SoftmaxRow(softmax.data(), 1, nullptr, Size(x));
    EXPECT_LT(RelativeError(softmax, shares), 1e-6);
    // A mean of 1003 and a variance of 4.
    const nnet::LayerNorm norm{{1, 2, 3, 4, 5}, {0, 0, 1, 0, 0}};
    EXPECT_THAT(ValuesOf(norm.Forward(Rows(1, {1000, 1002, 1003, 1004, 1006}))),
                Pointwise(FloatNear(1e-4F), {-1.5F, -1.0F, 1.0F, 2.0F, 7.5F}));
  });
}

TEST(Linear, AddsItsBiasItsUpdateAndTheResidual) {
  nnet::Linear linear(nnet::FloatWeights(Rows(2, {1, 2, 3, 4})), {10, 20});
  linear.update = {Matrix(1, 2, 1), Matrix(1, 2, 100), 0.5F};
  const Tensor residual = Rows(1, {1000, 2000});
  EXPECT_EQ(ValuesOf(linear.Forward(Rows(1, {1, 3}), &residual)),
            (std::vector<float>{1000 + 200 + 10 + 7, 2000 + 200 + 20 + 15}));
}

TEST(Convolution, SeesZerosBeyondBothEnds) {
  nnet::Convolution convolution{{nnet::FloatWeights(Rows(1, {100, 10, 1})), {}}};
  const Tensor x = Rows(5, {1, 2, 3, 4, 5});
  EXPECT_EQ(ValuesOf(convolution.Forward(x)), (std::vector<float>{12, 123, 234, 345, 450}));
  convolution.stride = 2;
  EXPECT_EQ(ValuesOf(convolution.Forward(x)), (std::vector<float>{12, 234, 450}));
}

TEST(Layers, HaveTheGradientsOfFiniteDifferencesOnEveryTarget) {
  OnEveryTarget([] {
    Random random(1);
    Tensor x = RandomTensor(26, 37, random);
    const Tensor dy = RandomTensor(26, 37, random);

    nnet::Linear linear(nnet::FloatWeights(RandomTensor(37, 37, random)), {});
    linear.update = {RandomFactor(5, 37, random), RandomFactor(5, 37, random), 0.5F};
    linear.gradient = {Matrix(5, 37), Matrix(5, 37)};
    Tensor dx;
    linear.Backward(x, dy, dx);
    const auto project = [&] { return linear.Forward(x); };
    ExpectGradient(x, dx, dy, project);
    ExpectGradient(linear.update.down, linear.gradient.down, dy, project);
    ExpectGradient(linear.update.up, linear.gradient.up, dy, project);

    const nnet::LayerNorm norm{ValuesOf(RandomTensor(1, 37, random)), std::vector<float>(37, 1)};
    dx = Tensor::Zeros(26, 37);
    norm.Backward(x, dy, dx);
    ExpectGradient(x, dx, dy, [&] { return norm.Forward(x); });

    dx = Tensor::CopyOf(dy);
    nnet::GeluBackward(x, dx);
    ExpectGradient(x, dx, dy, [&] { return nnet::Gelu(x); });
  });
}

TEST(KvCache, WeighsValuesByTheSoftmaxOfScaledScores) {
  // Two heads of four columns. The first scores its keys 0 and log 3, and the second, alike.
  const float q = 2 * std::log(3.0F);
  const Tensor keys = Rows(2, {0, 0, 0, 0, 1, 0, 0, 0, 1, 0, 0, 0, 1, 0, 0, 0});
  const Tensor values = Rows(2, {4, 0, 0, 0, 4, 0, 0, 0, 0, 4, 0, 0, 0, 4, 0, 0});
  const Tensor mixed =
      nnet::KvCache(keys, values, 2, {0, 0}).Attend(Rows(1, {q, 0, 0, 0, q, 0, 0, 0}));
  EXPECT_LT(RelativeError(mixed, Rows(1, {1, 3, 0, 0, 2, 2, 0, 0})), 1e-6);
}

TEST(KvCache, CountsAKeyWithABiasOfLogNAsNKeys) {
  Random random(2);
  Tensor keys = RandomTensor(3, 8, random), values = RandomTensor(3, 8, random);
  const Tensor queries = RandomTensor(50, 8, random);
  const Tensor biased = nnet::KvCache(keys, values, 2, {std::log(5.0F), 0, 0}).Attend(queries);
  for (int copy = 1; copy < 5; ++copy) {
    keys.Append(Tensor::CopyOf(keys.Rows(0, 1)));
    values.Append(Tensor::CopyOf(values.Rows(0, 1)));
  }
  const nnet::KvCache repeated(keys, values, 2, std::vector<float>(7));
  EXPECT_LT(RelativeError(biased, repeated.Attend(queries)), 1e-6);
}

TEST(AttendToAncestors, EqualsAttendingToThePathAlone) {
  Random random(3);
  const nnet::AttentionInputs inputs{RandomTensor(1, 8, random), RandomTensor(5, 8, random),
                                     RandomTensor(5, 8, random)};
  // The last node's path is every other row.
  const auto path = [](const Tensor& all) { return Tensor::CopyOf({all.data(), 3, 8, 16}); };
  const nnet::KvCache cache(path(inputs.keys), path(inputs.values), 2, {0, 0, 0});
  EXPECT_LT(RelativeError(nnet::AttendToAncestors(inputs, {-1, 0, 0, 1, 2}, 2),
                          cache.Attend(inputs.queries)),
            1e-6);
}

TEST(Attention, HasTheGradientsOfFiniteDifferences) {
  constexpr int kRows = 53, kCols = 12, kHeads = 2;
  Random random(4);
  nnet::AttentionInputs in{RandomTensor(kRows, kCols, random), RandomTensor(kRows, kCols, random),
                           RandomTensor(kRows, kCols, random)};
  const Tensor dy = RandomTensor(kRows, kCols, random);
  const auto expect = [&](const nnet::AttentionInputs& d, const std::function<Tensor()>& forward) {
    ExpectGradient(in.queries, d.queries, dy, forward);
    ExpectGradient(in.keys, d.keys, dy, forward);
    ExpectGradient(in.values, d.values, dy, forward);
  };
  const std::vector<float> bias = ValuesOf(RandomTensor(1, kRows, random));
  const auto cache = [&] { return nnet::KvCache(in.keys, in.values, kHeads, bias); };
  expect(cache().AttendBackward(in, dy), [&] { return cache().Attend(in.queries); });

  std::vector<int> parents{-1};
  while (Size(parents) < kRows) parents.push_back(random.Below(Size(parents)));
  expect(nnet::AttendToAncestorsBackward(in, parents, kHeads, dy),
         [&] { return nnet::AttendToAncestors(in, parents, kHeads); });
}

TEST(AdamW, TakesTheStepsWorkedOutOnPaper) {
  Matrix value(1, 1, 2), gradient(1, 1);
  nnet::AdamW optimiser({0.5F, 0.5F, 0, 0.1F, 1});
  optimiser.Add(value, gradient);
  const auto step = [&](float slope) {
    gradient(0, 0) = slope;
    optimiser.Step(0.5F);
    EXPECT_EQ(gradient(0, 0), 0);
    return value(0, 0);
  };
  EXPECT_NEAR(step(0.5F), 2 - 0.5 * (0.2 + 1), 1e-6);
  EXPECT_NEAR(step(NAN), 1.4, 1e-6);
  // Clipped to -1, which makes the corrected means -1/2 and 3/4.
  EXPECT_NEAR(step(-8), 1.4 - 0.5 * (0.14 - 0.5 / std::sqrt(0.75)), 1e-6);
}

}  // namespace
}  // namespace meant::testing
