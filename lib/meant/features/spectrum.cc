#include "meant/features/spectrum.h"

#include <hwy/aligned_allocator.h>

#include <cmath>
#include <cstddef>
#include <new>

// Highway compiles this file once for each instruction set, and picks one at run time.
#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "meant/features/spectrum.cc"
#include <hwy/foreach_target.h>
// It must come after foreach_target.h.
#include <hwy/highway.h>

HWY_BEFORE_NAMESPACE();
namespace meant::HWY_NAMESPACE {
namespace {

namespace hn = hwy::HWY_NAMESPACE;

constexpr std::size_t kFrames = PowerSpectrum::kBlockFrames;
/// A point is one complex value for each frame: all the real parts, then all the imaginary ones.
constexpr std::size_t kPoint = 2 * kFrames;

/// A radix-2 transform in place, of `count` points in bit-reversed order.
void Transform(float* points, std::size_t count, const float* twiddles) {
  const hn::CappedTag<float, kFrames> d;
  for (std::size_t half = 1; half < count; half *= 2) {
    const std::size_t stride = 2 * count / half;
    for (std::size_t k = 0; k < half; ++k) {
      const auto w_re = hn::Set(d, twiddles[k * stride]);
      const auto w_im = hn::Set(d, twiddles[k * stride + 1]);
      for (std::size_t i = k; i < count; i += 2 * half) {
        for (std::size_t lane = 0; lane < kFrames; lane += hn::Lanes(d)) {
          float* a = points + i * kPoint + lane;
          float* b = a + half * kPoint;
          const auto a_re = hn::Load(d, a);
          const auto a_im = hn::Load(d, a + kFrames);
          const auto b_re = hn::Load(d, b);
          const auto b_im = hn::Load(d, b + kFrames);
          const auto t_re = hn::NegMulAdd(w_im, b_im, hn::Mul(w_re, b_re));
          const auto t_im = hn::MulAdd(w_im, b_re, hn::Mul(w_re, b_im));
          hn::Store(hn::Add(a_re, t_re), d, a);
          hn::Store(hn::Add(a_im, t_im), d, a + kFrames);
          hn::Store(hn::Sub(a_re, t_re), d, b);
          hn::Store(hn::Sub(a_im, t_im), d, b + kFrames);
        }
      }
    }
  }
}

/// `points` hold the even samples as real parts and the odd ones as imaginary parts. Their
/// transform Z gives the spectra E and O of the two halves by symmetry, and X[k] = E[k] + w^k O[k].
void PowerOfRealFrames(float* points, std::size_t count, const float* twiddles, float* power) {
  Transform(points, count, twiddles);
  const hn::CappedTag<float, kFrames> d;
  for (std::size_t k = 0; k <= count; ++k) {
    const auto w_re = hn::Set(d, twiddles[2 * k]);
    const auto w_im = hn::Set(d, twiddles[2 * k + 1]);
    for (std::size_t lane = 0; lane < kFrames; lane += hn::Lanes(d)) {
      const float* z = points + (k & (count - 1)) * kPoint + lane;
      const float* mirror = points + ((count - k) & (count - 1)) * kPoint + lane;
      // Each of these is twice its true value.
      const auto even_re = hn::Add(hn::Load(d, z), hn::Load(d, mirror));
      const auto even_im = hn::Sub(hn::Load(d, z + kFrames), hn::Load(d, mirror + kFrames));
      const auto odd_re = hn::Add(hn::Load(d, z + kFrames), hn::Load(d, mirror + kFrames));
      const auto odd_im = hn::Sub(hn::Load(d, mirror), hn::Load(d, z));
      const auto re = hn::NegMulAdd(w_im, odd_im, hn::MulAdd(w_re, odd_re, even_re));
      const auto im = hn::MulAdd(w_im, odd_re, hn::MulAdd(w_re, odd_im, even_im));
      hn::StoreU(hn::Mul(hn::MulAdd(re, re, hn::Mul(im, im)), hn::Set(d, 0.25F)), d,
                 power + k * kFrames + lane);
    }
  }
}

}  // namespace
}  // namespace meant::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace meant {

HWY_EXPORT(PowerOfRealFrames);

PowerSpectrum::PowerSpectrum(int size) : size_(size), reversed_(size / 2) {
  for (int k = 0; k <= size / 2; ++k) {
    twiddles_.push_back(static_cast<float>(std::cos(2 * M_PI * k / size)));
    twiddles_.push_back(static_cast<float>(-std::sin(2 * M_PI * k / size)));
  }
  for (int i = 1; i < size / 2; ++i) reversed_[i] = reversed_[i / 2] / 2 + i % 2 * (size / 4);
}

void PowerSpectrum::Compute(const Matrix& frames, Matrix& power) const {
  const auto points = hwy::AllocateAligned<float>(frames.size());
  if (!points) throw std::bad_alloc();
  const std::size_t size = size_;
  for (std::size_t i = 0; i < reversed_.size(); ++i) {
    float* point = points.get() + std::size_t{2} * kBlockFrames * reversed_[i];
    const float* pair = frames.data() + 2 * i;
#pragma GCC unroll 8
    for (std::size_t frame = 0; frame < kBlockFrames; ++frame) {
      point[frame] = pair[frame * size];
      point[kBlockFrames + frame] = pair[frame * size + 1];
    }
  }
  HWY_DYNAMIC_DISPATCH(PowerOfRealFrames)
  (points.get(), reversed_.size(), twiddles_.data(), power.data());
}

}  // namespace meant
#endif  // HWY_ONCE
