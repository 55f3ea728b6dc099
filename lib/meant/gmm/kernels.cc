#include "meant/gmm/kernels.h"

#include <algorithm>
#include <array>
#include <cmath>
#include <cstddef>

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "meant/gmm/kernels.cc"
#include <hwy/foreach_target.h>
#include <hwy/highway.h>
// After highway.h, once for each target.
#include <hwy/contrib/math/math-inl.h>

HWY_BEFORE_NAMESPACE();
namespace meant::HWY_NAMESPACE {

namespace hn = hwy::HWY_NAMESPACE;

using Tag = hn::CappedTag<float, kBlockFrames>;
using Vector = hn::Vec<Tag>;
// Two vectors of sums for each Gaussian keep the multipliers busy. They hold early and late frames;
// or, where one covers the block, the first and the second half of the dimensions.
constexpr bool kCoversBlock = hn::MaxLanes(Tag()) == kBlockFrames;
// For short rows, of which a wider vector would leave too much over.
using NarrowTag = hn::CappedTag<float, 8>;

/// e^x for x ≤ 0, within 6e-5 of it: half the work of a correctly rounded one.
template <typename V>
HWY_INLINE V QuickExp(V x) {
  const hn::DFromV<V> d;
  const hn::RebindToSigned<hn::DFromV<V>> integers;
  const auto power = hn::Mul(hn::Max(x, hn::Set(d, -80.0F)), hn::Set(d, 1.44269504F));
  const auto whole = hn::NearestInt(power);
  const auto part = hn::Sub(power, hn::ConvertTo(d, whole));
  auto series = hn::MulAdd(part, hn::Set(d, 0.00961813F), hn::Set(d, 0.05550411F));
  series = hn::MulAdd(part, series, hn::Set(d, 0.24022651F));
  series = hn::MulAdd(part, series, hn::Set(d, 0.69314718F));
  series = hn::MulAdd(part, series, hn::Set(d, 1.0F));
  return hn::BitCast(d, hn::Add(hn::BitCast(integers, series), hn::ShiftLeft<23>(whole)));
}

/// A running log Σ exp, held as exp(most) · scaled.
struct LogSum {
  Vector most;
  Vector scaled;

  template <std::size_t Count>
  HWY_INLINE void Add(const std::array<Vector, Count>& logs) {
    const Vector before = most;
#pragma GCC unroll 6
    for (const Vector& value : logs) most = hn::Max(most, value);
    scaled = hn::Mul(scaled, QuickExp(hn::Sub(before, most)));
#pragma GCC unroll 6
    for (const Vector& value : logs) scaled = hn::Add(scaled, QuickExp(hn::Sub(value, most)));
  }
  HWY_INLINE Vector Cost() const { return hn::Neg(hn::Add(most, hn::Log(Tag(), scaled))); }
};

template <int Count>
HWY_INLINE void AddGaussians(const float* rows, const float* constants, std::ptrdiff_t depth,
                             const float* frames, LogSum& early_sum, LogSum& late_sum) {
  const Tag d;
  const std::ptrdiff_t steps = kCoversBlock ? depth / 2 : depth;
  const float* late_rows = kCoversBlock ? rows + steps : rows;
  const float* late_frames = frames + (kCoversBlock ? steps * kBlockFrames : hn::Lanes(d));
  std::array<Vector, Count> early, late;
#pragma GCC unroll 6
  for (int g = 0; g < Count; ++g) {
    early[g] = hn::Set(d, constants[g]);
    late[g] = kCoversBlock ? hn::Zero(d) : early[g];
  }
  for (std::ptrdiff_t k = 0; k < steps; ++k) {
    const auto early_values = hn::Load(d, frames + k * kBlockFrames);
    const auto late_values = hn::Load(d, late_frames + k * kBlockFrames);
#pragma GCC unroll 6
    for (int g = 0; g < Count; ++g) {
      early[g] = hn::MulAdd(hn::Set(d, rows[g * depth + k]), early_values, early[g]);
      late[g] = hn::MulAdd(hn::Set(d, late_rows[g * depth + k]), late_values, late[g]);
    }
  }
  if constexpr (kCoversBlock) {
#pragma GCC unroll 6
    for (int g = 0; g < Count; ++g) early[g] = hn::Add(early[g], late[g]);
  } else {
    late_sum.Add(late);
  }
  early_sum.Add(early);
}

void MixtureBlock(const float* rows, const float* constants, int count, int depth,
                  const float* block, float* costs) {
  const Tag d;
  for (std::size_t frame = 0; frame < kBlockFrames; frame += 2 * hn::Lanes(d)) {
    LogSum early{hn::Set(d, -1e30F), hn::Zero(d)};
    LogSum late = early;
    for (int g = 0; g < count;) {
      // Fewer than four at once leave the multipliers waiting, so the groups are kept even.
      const int left = count - g;
      const int group = left <= 6 ? left : left <= 9 ? 4 : 5;
      const float* row = rows + std::ptrdiff_t{g} * depth;
      const float* frames = block + frame;
      if (group == 1) AddGaussians<1>(row, constants + g, depth, frames, early, late);
      if (group == 2) AddGaussians<2>(row, constants + g, depth, frames, early, late);
      if (group == 3) AddGaussians<3>(row, constants + g, depth, frames, early, late);
      if (group == 4) AddGaussians<4>(row, constants + g, depth, frames, early, late);
      if (group == 5) AddGaussians<5>(row, constants + g, depth, frames, early, late);
      if (group == 6) AddGaussians<6>(row, constants + g, depth, frames, early, late);
      g += group;
    }
    hn::StoreU(early.Cost(), d, costs + frame);
    if constexpr (!kCoversBlock) hn::StoreU(late.Cost(), d, costs + frame + hn::Lanes(d));
  }
}

float Softmax(float* values, int count) {
  const NarrowTag d;
  const int lanes = static_cast<int>(hn::Lanes(d));
  const int whole = count - count % lanes;
  auto largest = hn::Set(d, values[0]);
  for (int i = 0; i < whole; i += lanes) largest = hn::Max(largest, hn::LoadU(d, values + i));
  float most = hn::GetLane(hn::MaxOfLanes(d, largest));
  for (int i = whole; i < count; ++i) most = std::max(most, values[i]);
  // The floor keeps subnormal numbers, which are slow, out of later products.
  constexpr float kFloor = -30;
  auto sums = hn::Zero(d);
  for (int i = 0; i < whole; i += lanes) {
    const auto below = hn::Sub(hn::LoadU(d, values + i), hn::Set(d, most));
    const auto value = QuickExp(hn::Max(below, hn::Set(d, kFloor)));
    hn::StoreU(value, d, values + i);
    sums = hn::Add(sums, value);
  }
  float sum = hn::GetLane(hn::SumOfLanes(d, sums));
  for (int i = whole; i < count; ++i)
    sum += values[i] = std::exp(std::max(values[i] - most, kFloor));
  const float scale = 1 / sum;
  for (int i = 0; i < count; ++i) values[i] *= scale;
  return most + std::log(sum);
}

void Gaussians(const float* rows, const float* constants, int count, int dim, const float* frame,
               float* log_densities) {
  const NarrowTag d;
  const int lanes = static_cast<int>(hn::Lanes(d));
  for (int g = 0; g < count; ++g, rows += std::ptrdiff_t{2} * dim) {
    auto sums = hn::Zero(d);
    int i = 0;
    for (; i + lanes <= dim; i += lanes) {
      const auto x = hn::LoadU(d, frame + i);
      const auto slope = hn::MulAdd(hn::LoadU(d, rows + dim + i), x, hn::LoadU(d, rows + i));
      sums = hn::MulAdd(slope, x, sums);
    }
    float sum = constants[g] + hn::GetLane(hn::SumOfLanes(d, sums));
    for (; i < dim; ++i) sum += (rows[dim + i] * frame[i] + rows[i]) * frame[i];
    log_densities[g] = sum;
  }
}

}  // namespace meant::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace meant {

HWY_EXPORT(MixtureBlock);
HWY_EXPORT(Softmax);
HWY_EXPORT(Gaussians);

void ScoreMixtureBlock(const float* rows, const float* constants, int count, int depth,
                       const float* block, float* costs) {
  HWY_DYNAMIC_DISPATCH(MixtureBlock)(rows, constants, count, depth, block, costs);
}

float NormaliseLogs(float* values, int count) {
  return HWY_DYNAMIC_DISPATCH(Softmax)(values, count);
}

void ScoreGaussians(const float* rows, const float* constants, int count, int dim,
                    const float* frame, float* log_densities) {
  HWY_DYNAMIC_DISPATCH(Gaussians)(rows, constants, count, dim, frame, log_densities);
}

}  // namespace meant
#endif
