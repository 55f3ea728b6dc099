#include "bench/peak.h"

#include <algorithm>
#include <array>

#include "bench/timing.h"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "bench/peak.cc"
#include <hwy/foreach_target.h>
#include <hwy/highway.h>

HWY_BEFORE_NAMESPACE();
namespace meant::bench::HWY_NAMESPACE {

namespace hn = hwy::HWY_NAMESPACE;

/// Independent chains of multiply-adds that never leave the registers. Returns how many it did.
double Spin(float* seed) {
  constexpr int kChains = 12;
  constexpr int kRounds = 10'000'000;
  const hn::ScalableTag<float> d;
  const auto factor = hn::Set(d, *seed);
  std::array<decltype(hn::Zero(d)), kChains> sums;
  for (int i = 0; i < kChains; ++i) sums[i] = hn::Set(d, *seed + static_cast<float>(i));
  for (int round = 0; round < kRounds; ++round) {
#pragma GCC unroll 12
    for (auto& sum : sums) sum = hn::MulAdd(sum, factor, factor);
  }
#pragma GCC unroll 12
  for (const auto& sum : sums) *seed += hn::GetLane(sum);
  return static_cast<double>(hn::Lanes(d)) * kChains * kRounds;
}

}  // namespace meant::bench::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace meant::bench {

double Gigaflops(const std::function<double()>& work) {
  constexpr int kRuns = 15;
  double best = 0;
  for (int run = 0; run < kRuns; ++run) {
    double operations = 0;
    const double seconds = CpuSeconds([&] { operations = 2 * work(); });
    best = std::max(best, operations / seconds / 1e9);
  }
  return best;
}

HWY_EXPORT(Spin);

double PeakGigaflops() {
  return Gigaflops([] {
    float seed = 0.5F;
    return HWY_DYNAMIC_DISPATCH(Spin)(&seed);
  });
}

}  // namespace meant::bench
#endif
