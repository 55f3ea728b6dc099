#include "meant/nnet/kernels.h"

#include <array>
#include <cmath>
#include <limits>

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "meant/nnet/kernels.cc"
#include <hwy/foreach_target.h>
#include <hwy/highway.h>

HWY_BEFORE_NAMESPACE();
namespace meant::nnet::HWY_NAMESPACE {
namespace {

namespace hn = hwy::HWY_NAMESPACE;

using Tag = hn::CappedTag<float, 16>;
using Vector = hn::Vec<Tag>;
constexpr int kLanes = hn::MaxLanes(Tag());
constexpr float kLowest = std::numeric_limits<float>::lowest();

HWY_INLINE Vector All(float value) { return hn::Set(Tag(), value); }
HWY_INLINE float Sum(Vector lanes) { return hn::GetLane(hn::SumOfLanes(Tag(), lanes)); }

/// The vector at `i` of a row of `count`, with `padding` beyond its end.
HWY_INLINE Vector Get(const float* row, int i, int count, float padding = 0) {
  if (HWY_LIKELY(i + kLanes <= count)) return hn::LoadU(Tag(), row + i);
  std::array<float, kLanes> last;
  for (int lane = 0; lane < kLanes; ++lane) last[lane] = i + lane < count ? row[i + lane] : padding;
  return hn::LoadU(Tag(), last.data());
}

HWY_INLINE void Put(Vector values, float* row, int i, int count) {
  if (HWY_LIKELY(i + kLanes <= count)) return hn::StoreU(values, Tag(), row + i);
  std::array<float, kLanes> last;
  hn::StoreU(values, Tag(), last.data());
  for (int lane = 0; lane < kLanes; ++lane) {
    if (i + lane < count) row[i + lane] = last[lane];
  }
}

/// The coefficients run from the highest power down.
template <typename... Rest>
HWY_INLINE Vector Polynomial(Vector x, float highest, Rest... rest) {
  Vector sum = All(highest);
  ((sum = hn::MulAdd(sum, x, All(rest))), ...);
  return sum;
}

/// eˣ for x ≤ 0, to a few units in the last place. What is too small to matter becomes zero, before
/// it can turn into the subnormal numbers that slow some processors a hundredfold.
HWY_INLINE Vector Exp(Vector x) {
  const Vector least = All(-40), clamped = hn::Max(x, least);
  const Vector twos = hn::Round(clamped * All(static_cast<float>(M_LOG2E)));
  const Vector rest = hn::NegMulAdd(twos, All(static_cast<float>(M_LN2)), clamped);
  const hn::RebindToSigned<Tag> ints;
  const auto power = hn::ShiftLeft<23>(hn::ConvertTo(ints, twos) + hn::Set(ints, 127));
  const Vector series = Polynomial(rest, 1.F / 720, 1.F / 120, 1.F / 24, 1.F / 6, .5F, 1.F, 1.F);
  return hn::IfThenZeroElse(x < least, series * hn::BitCast(Tag(), power));
}

struct Moments {
  float mean;
  float inverse_deviation;
};

HWY_INLINE Moments MomentsOf(const float* x, int count) {
  constexpr float kEpsilon = 1e-5F;
  Vector sum = All(0), squares = All(0);
  for (int i = 0; i < count; i += kLanes) sum += Get(x, i, count);
  const float mean = Sum(sum) / static_cast<float>(count);
  for (int i = 0; i < count; i += kLanes) {
    const Vector centred = Get(x, i, count, mean) - All(mean);
    squares = hn::MulAdd(centred, centred, squares);
  }
  return {mean, 1 / std::sqrt(Sum(squares) / static_cast<float>(count) + kEpsilon)};
}

void Normalise(const float* x, const float* gain, const float* bias, int count, float* y) {
  const Moments moments = MomentsOf(x, count);
  for (int i = 0; i < count; i += kLanes) {
    const Vector unit = (Get(x, i, count) - All(moments.mean)) * All(moments.inverse_deviation);
    Put(hn::MulAdd(unit, Get(gain, i, count), Get(bias, i, count)), y, i, count);
  }
}

void NormaliseBackward(const float* x, const float* gain, const float* dy, int count, float* dx) {
  const Moments moments = MomentsOf(x, count);
  const Vector mean = All(moments.mean), inverse = All(moments.inverse_deviation);
  // What shifts the whole row, or stretches it, changes nothing.
  Vector shift = All(0), stretch = All(0);
  for (int i = 0; i < count; i += kLanes) {
    const Vector d_unit = Get(dy, i, count) * Get(gain, i, count);
    shift += d_unit;
    stretch = hn::MulAdd(d_unit, (Get(x, i, count) - mean) * inverse, stretch);
  }
  shift = All(Sum(shift) / static_cast<float>(count));
  stretch = All(Sum(stretch) / static_cast<float>(count));
  for (int i = 0; i < count; i += kLanes) {
    const Vector unit = (Get(x, i, count) - mean) * inverse;
    const Vector d_unit = Get(dy, i, count) * Get(gain, i, count);
    Put(hn::MulAdd(d_unit - shift - unit * stretch, inverse, Get(dx, i, count)), dx, i, count);
  }
}

struct Normal {
  Vector density;
  Vector distribution;
};

/// Abramowitz and Stegun's 26.2.17, whose error is below 1e-7.
HWY_INLINE Normal NormalAt(Vector x) {
  const Vector density = Exp(x * x * All(-0.5F)) * All(0.39894228F);
  const Vector t = All(1) / hn::MulAdd(hn::Abs(x), All(0.2316419F), All(1));
  const Vector tail =
      density * t *
      Polynomial(t, 1.330274429F, -1.821255978F, 1.781477937F, -0.356563782F, 0.319381530F);
  return {density, hn::IfThenElse(x < All(0), tail, All(1) - tail)};
}

void Gelu(const float* x, int count, float* y) {
  for (int i = 0; i < count; i += kLanes) {
    const Vector value = Get(x, i, count);
    Put(value * NormalAt(value).distribution, y, i, count);
  }
}

void GeluBackward(const float* x, int count, float* gradient) {
  for (int i = 0; i < count; i += kLanes) {
    const Vector value = Get(x, i, count);
    const Normal normal = NormalAt(value);
    const Vector slope = hn::MulAdd(value, normal.density, normal.distribution);
    Put(Get(gradient, i, count) * slope, gradient, i, count);
  }
}

HWY_INLINE Vector Sigmoid(Vector x) {
  const Vector small = Exp(hn::Neg(hn::Abs(x)));
  return hn::IfThenElse(x < All(0), small, All(1)) / (All(1) + small);
}

void Gate(const float* x, const float* gate, int count, float* y) {
  for (int i = 0; i < count; i += kLanes)
    Put(Get(x, i, count) * Sigmoid(Get(gate, i, count)), y, i, count);
}

void GateBackward(const float* x, const float* gate, const float* dy, int count, float* dx,
                  float* d_gate) {
  for (int i = 0; i < count; i += kLanes) {
    const Vector open = Sigmoid(Get(gate, i, count)), passed = Get(dy, i, count) * open;
    Put(Get(dx, i, count) + passed, dx, i, count);
    Put(hn::MulAdd(passed * Get(x, i, count), All(1) - open, Get(d_gate, i, count)), d_gate, i,
        count);
  }
}

void ScaledExp(float* values, float scale, int count) {
  for (int i = 0; i < count; i += kLanes)
    Put(All(scale) * Exp(Get(values, i, count)), values, i, count);
}

void Products(const float* a, const float* b, int count, float* y) {
  for (int i = 0; i < count; i += kLanes)
    Put(hn::MulAdd(Get(a, i, count), Get(b, i, count), Get(y, i, count)), y, i, count);
}

HWY_INLINE Vector Highest(const float* x, int count) {
  Vector highest = All(kLowest);
  for (int i = 0; i < count; i += kLanes) highest = hn::Max(highest, Get(x, i, count, kLowest));
  return hn::MaxOfLanes(Tag(), highest);
}

void Softmax(float* values, float scale, const float* bias, int count) {
  for (int i = 0; i < count; i += kLanes) {
    const Vector added = bias != nullptr ? Get(bias, i, count) : All(0);
    Put(hn::MulAdd(Get(values, i, count), All(scale), added), values, i, count);
  }
  const Vector highest = Highest(values, count);
  Vector sum = All(0);
  for (int i = 0; i < count; i += kLanes) {
    const Vector weight = Exp(Get(values, i, count, kLowest) - highest);
    sum += weight;
    Put(weight, values, i, count);
  }
  const Vector inverse = All(1 / Sum(sum));
  for (int i = 0; i < count; i += kLanes) Put(Get(values, i, count) * inverse, values, i, count);
}

void SoftmaxBackward(const float* y, float scale, int count, float* gradient) {
  Vector mean = All(0);
  for (int i = 0; i < count; i += kLanes) {
    mean = hn::MulAdd(Get(y, i, count), Get(gradient, i, count), mean);
  }
  mean = All(Sum(mean));
  for (int i = 0; i < count; i += kLanes) {
    Put((Get(gradient, i, count) - mean) * Get(y, i, count) * All(scale), gradient, i, count);
  }
}

float LogOfSum(const float* x, int count) {
  const Vector highest = Highest(x, count);
  Vector sum = All(0);
  for (int i = 0; i < count; i += kLanes) sum += Exp(Get(x, i, count, kLowest) - highest);
  return hn::GetLane(highest) + std::log(Sum(sum));
}

void Add(const float* x, float scale, int count, float* y) {
  for (int i = 0; i < count; i += kLanes) {
    Put(hn::MulAdd(Get(x, i, count), All(scale), Get(y, i, count)), y, i, count);
  }
}

}  // namespace
}  // namespace meant::nnet::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace meant::nnet {

HWY_EXPORT(Normalise);
void NormaliseRow(const float* x, const float* gain, const float* bias, int count, float* y) {
  HWY_DYNAMIC_DISPATCH(Normalise)(x, gain, bias, count, y);
}

HWY_EXPORT(NormaliseBackward);
void NormaliseRowBackward(const float* x, const float* gain, const float* dy, int count,
                          float* dx) {
  HWY_DYNAMIC_DISPATCH(NormaliseBackward)(x, gain, dy, count, dx);
}

HWY_EXPORT(Gelu);
void GeluRow(const float* x, int count, float* y) { HWY_DYNAMIC_DISPATCH(Gelu)(x, count, y); }

HWY_EXPORT(GeluBackward);
void GeluRowBackward(const float* x, int count, float* gradient) {
  HWY_DYNAMIC_DISPATCH(GeluBackward)(x, count, gradient);
}

HWY_EXPORT(Gate);
void GateRow(const float* x, const float* gate, int count, float* y) {
  HWY_DYNAMIC_DISPATCH(Gate)(x, gate, count, y);
}

HWY_EXPORT(GateBackward);
void GateRowBackward(const float* x, const float* gate, const float* dy, int count, float* dx,
                     float* d_gate) {
  HWY_DYNAMIC_DISPATCH(GateBackward)(x, gate, dy, count, dx, d_gate);
}

HWY_EXPORT(ScaledExp);
void ExpRow(float* values, float scale, int count) {
  HWY_DYNAMIC_DISPATCH(ScaledExp)(values, scale, count);
}

HWY_EXPORT(Products);
void AddProducts(const float* a, const float* b, int count, float* y) {
  HWY_DYNAMIC_DISPATCH(Products)(a, b, count, y);
}

HWY_EXPORT(Softmax);
void SoftmaxRow(float* values, float scale, const float* bias, int count) {
  HWY_DYNAMIC_DISPATCH(Softmax)(values, scale, bias, count);
}

HWY_EXPORT(SoftmaxBackward);
void SoftmaxRowBackward(const float* y, float scale, int count, float* gradient) {
  HWY_DYNAMIC_DISPATCH(SoftmaxBackward)(y, scale, count, gradient);
}

HWY_EXPORT(LogOfSum);
float LogSumExp(const float* x, int count) { return HWY_DYNAMIC_DISPATCH(LogOfSum)(x, count); }

HWY_EXPORT(Add);
void AddScaled(const float* x, float scale, int count, float* y) {
  HWY_DYNAMIC_DISPATCH(Add)(x, scale, count, y);
}

}  // namespace meant::nnet
#endif
