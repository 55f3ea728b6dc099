#include "meant/base/multiply.h"

#include <algorithm>
#include <array>
#include <cstring>

#include "meant/base/parallel.h"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "meant/base/multiply.cc"
#include <hwy/foreach_target.h>
#include <hwy/highway.h>

HWY_BEFORE_NAMESPACE();
namespace meant::HWY_NAMESPACE {

namespace hn = hwy::HWY_NAMESPACE;

constexpr int kWidth = PackedMatrix::kPanelWidth;
// Twelve sums, two vectors of the panel and a broadcast fill AVX2's sixteen registers.
constexpr int kTileRows = 6;
// This much of a panel stays in the first-level cache while the tiles pass over it.
constexpr int kDepth = 128;
constexpr int kLineFloats = 16;

/// kWidth columns of the right-hand side, and those that are wanted after them.
struct Panel {
  const float* values;
  const float* next;
  std::ptrdiff_t stride;
  int depth;
};

template <int Rows>
HWY_INLINE void AddTile(const float* left, std::ptrdiff_t row_stride, std::ptrdiff_t col_stride,
                        const Panel& panel, float* sum, std::ptrdiff_t sum_stride) {
  const hn::CappedTag<float, kWidth / 2> d;
  const int lanes = static_cast<int>(hn::Lanes(d));
  for (int col = 0; col < kWidth; col += 2 * lanes) {
    std::array<decltype(hn::Zero(d)), Rows> low, high;
#pragma GCC unroll 6
    for (int row = 0; row < Rows; ++row) low[row] = high[row] = hn::Zero(d);
    for (std::ptrdiff_t k = 0; k < panel.depth; ++k) {
      // With few rows, as from a short recording, the wait for the weights would outlast the sums.
      for (int line = 0; line < 2 * lanes; line += kLineFloats) {
        __builtin_prefetch(panel.next + k * panel.stride + col + line, 0, 2);
      }
      const auto right_low = hn::LoadU(d, panel.values + k * panel.stride + col);
      const auto right_high = hn::LoadU(d, panel.values + k * panel.stride + col + lanes);
#pragma GCC unroll 6
      for (int row = 0; row < Rows; ++row) {
        const auto value = hn::Set(d, left[row * row_stride + k * col_stride]);
        low[row] = hn::MulAdd(value, right_low, low[row]);
        high[row] = hn::MulAdd(value, right_high, high[row]);
      }
    }
#pragma GCC unroll 6
    for (int row = 0; row < Rows; ++row) {
      float* out = sum + row * sum_stride + col;
      hn::StoreU(hn::Add(hn::LoadU(d, out), low[row]), d, out);
      hn::StoreU(hn::Add(hn::LoadU(d, out + lanes), high[row]), d, out + lanes);
    }
  }
}

template <int Rows>
void AddRows(const StridedView& left, int row, int first, const Panel& panel, int width, float* sum,
             std::ptrdiff_t sum_stride) {
  const float* values = left.Row(row) + first * left.col_stride;
  sum += row * sum_stride;
  if (width == kWidth) {
    return AddTile<Rows>(values, left.row_stride, left.col_stride, panel, sum, sum_stride);
  }
  std::array<float, std::size_t{Rows} * kWidth> tile{};
  AddTile<Rows>(values, left.row_stride, left.col_stride, panel, tile.data(), kWidth);
  for (int i = 0; i < Rows; ++i) {
    for (int j = 0; j < width; ++j) sum[i * sum_stride + j] += tile[i * kWidth + j];
  }
}

/// The panel from column `col` on starts at `right.data + col * right.col_stride`, and is whole.
void MultiplyAddKernel(const StridedView& left, const StridedView& right, float* sum, int stride) {
  constexpr int kRowsInCache = 40 * kTileRows;
  for (int top = 0; top < left.rows; top += kRowsInCache) {
    const int bottom = std::min(left.rows, top + kRowsInCache);
    for (int first = 0; first < left.cols; first += kDepth) {
      for (int col = 0; col < right.cols; col += kWidth) {
        const float* values = right.Row(first) + col * right.col_stride;
        const Panel panel{values,
                          col + kWidth < right.cols ? values + kWidth * right.col_stride : values,
                          right.row_stride, std::min(kDepth, left.cols - first)};
        const int width = std::min(kWidth, right.cols - col);
        for (int row = top; row < bottom; row += kTileRows) {
          constexpr std::array kTiles{AddRows<1>, AddRows<2>, AddRows<3>,
                                      AddRows<4>, AddRows<5>, AddRows<kTileRows>};
          kTiles[std::min(kTileRows, bottom - row) - 1](left, row, first, panel, width, sum + col,
                                                        stride);
        }
      }
    }
  }
}

/// sum += left · rightᵀ, as dot products of rows with rows. A tile at the edge repeats the last
/// one.
void AddDotsKernel(const StridedView& left, const StridedView& right, float* sum, int stride) {
  constexpr int kRows = 3, kCols = 4;
  const hn::ScalableTag<float> d;
  const int lanes = static_cast<int>(hn::Lanes(d));
  const int whole = left.cols - left.cols % lanes;
  for (int top = 0; top < left.rows; top += kRows) {
    const auto a = [&](int i) { return left.Row(std::min(top + i, left.rows - 1)); };
    for (int first = 0; first < right.rows; first += kCols) {
      const auto b = [&](int j) { return right.Row(std::min(first + j, right.rows - 1)); };
      std::array<decltype(hn::Zero(d)), std::size_t{kRows} * kCols> sums;
#pragma GCC unroll 12
      for (auto& dot : sums) dot = hn::Zero(d);
      for (int k = 0; k < whole; k += lanes) {
#pragma GCC unroll 12
        for (int n = 0; n < kRows * kCols; ++n) {
          sums[n] =
              hn::MulAdd(hn::LoadU(d, a(n % kRows) + k), hn::LoadU(d, b(n / kRows) + k), sums[n]);
        }
      }
      std::array<float, std::size_t{kRows} * kCols> dots;
#pragma GCC unroll 12
      for (int n = 0; n < kRows * kCols; ++n) dots[n] = hn::GetLane(hn::SumOfLanes(d, sums[n]));
      for (int i = 0; i < std::min(kRows, left.rows - top); ++i) {
        for (int j = 0; j < std::min(kCols, right.rows - first); ++j) {
          float dot = dots[j * kRows + i];
          for (int k = whole; k < left.cols; ++k) dot += a(i)[k] * b(j)[k];
          sum[std::ptrdiff_t{top + i} * stride + first + j] += dot;
        }
      }
    }
  }
}

float DotKernel(const float* a, const float* b, int count) {
  const hn::ScalableTag<float> d;
  const int lanes = static_cast<int>(hn::Lanes(d));
  auto sums = hn::Zero(d);
  int i = 0;
  for (; i + lanes <= count; i += lanes) {
    sums = hn::MulAdd(hn::LoadU(d, a + i), hn::LoadU(d, b + i), sums);
  }
  float sum = hn::GetLane(hn::SumOfLanes(d, sums));
  for (; i < count; ++i) sum += a[i] * b[i];
  return sum;
}

}  // namespace meant::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace meant {

HWY_EXPORT(MultiplyAddKernel);
HWY_EXPORT(AddDotsKernel);
HWY_EXPORT(DotKernel);

void PackedMatrix::Pack(const StridedView& matrix) {
  rows_ = matrix.rows;
  cols_ = matrix.cols;
  const std::size_t panels = (cols_ + kPanelWidth - 1) / kPanelWidth;
  values_.resize(panels * kPanelWidth * rows_);
  float* out = values_.data();
  for (int first = 0; first < cols_; first += kPanelWidth, out += rows_ * kPanelWidth) {
    const StridedView part = matrix.Columns(first, std::min(kPanelWidth, cols_ - first));
    if (part.cols == kPanelWidth && part.col_stride == 1) {
      for (int row = 0; row < rows_; ++row)
        std::memcpy(out + row * kPanelWidth, part.Row(row), kPanelWidth * sizeof(float));
      continue;
    }
    if (part.cols < kPanelWidth) std::fill_n(out, rows_ * kPanelWidth, 0.0F);
    // Down each column, which is how a transposed matrix lies in memory.
    for (int col = 0; col < part.cols; ++col) {
      const float* in = part.data + col * part.col_stride;
      for (int row = 0; row < rows_; ++row)
        out[row * kPanelWidth + col] = in[row * part.row_stride];
    }
  }
}

void MultiplyAdd(const StridedView& left, const PackedMatrix& right, float* sum, int sum_stride) {
  const StridedView panels(right.Panel(0), right.rows(), right.cols(), PackedMatrix::kPanelWidth,
                           right.rows());
  HWY_DYNAMIC_DISPATCH(MultiplyAddKernel)(left, panels, sum, sum_stride);
}

void MultiplyAdd(const StridedView& left, const StridedView& right, float* sum, int sum_stride) {
  if (right.col_stride != 1) {
    return HWY_DYNAMIC_DISPATCH(AddDotsKernel)(left, right.Transposed(), sum, sum_stride);
  }
  const int rest = right.cols % PackedMatrix::kPanelWidth, whole = right.cols - rest;
  HWY_DYNAMIC_DISPATCH(MultiplyAddKernel)(left, right.Columns(0, whole), sum, sum_stride);
  if (rest > 0)
    MultiplyAdd(left, PackedMatrix(right.Columns(whole, rest)), sum + whole, sum_stride);
}

void ParallelMultiplyAdd(const StridedView& left, const PackedMatrix& right, float* sum,
                         int sum_stride) {
  constexpr int kLeastRows = 48;
  const int rows = std::max(kLeastRows, (left.rows + Jobs() - 1) / Jobs());
  ParallelFor((left.rows + rows - 1) / rows, [&](int part) {
    const std::ptrdiff_t first = std::ptrdiff_t{part} * rows;
    MultiplyAdd(left.Rows(part * rows, std::min(rows, left.rows - part * rows)), right,
                sum + first * sum_stride, sum_stride);
  });
}

float Dot(const float* a, const float* b, int count) {
  return HWY_DYNAMIC_DISPATCH(DotKernel)(a, b, count);
}

Matrix Multiply(const StridedView& left, const StridedView& right) {
  Matrix product(left.rows, right.cols);
  MultiplyAdd(left, PackedMatrix(right), product.data(), product.cols());
  return product;
}

}  // namespace meant
#endif
