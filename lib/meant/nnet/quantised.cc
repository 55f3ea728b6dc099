#include "meant/nnet/quantised.h"

#include <algorithm>
#include <array>
#include <cmath>
#include <cstdint>
#include <cstring>
#include <utility>
#include <vector>

#include "meant/base/aligned.h"
#include "meant/base/parallel.h"

#ifndef MEANT_QUANTISED_LAYOUT  // Highway includes this file once for each target.
#define MEANT_QUANTISED_LAYOUT
namespace meant::nnet {
namespace {

constexpr int kRun = 64;
/// The processor multiplies four adjacent inputs at once. The first two of each four make up one
/// half of the run, and the last two the other.
constexpr int kQuad = 4;
constexpr int kPanelCols = 16;
constexpr int kTileRows = 6;

/// The most that an integer may be, and the Euclidean length of half a run before rounding.
struct Limits {
  float value;
  float length;
};
constexpr Limits kWeightLimits{63, 157};
constexpr Limits kInputLimits{127, 201};
/// One factor must be unsigned, so this is added to every weight.
constexpr int kOffset = 64;
constexpr float kRoundingLength = 2.83F;  // √32 / 2
static_assert((kWeightLimits.length + kRoundingLength) * (kInputLimits.length + kRoundingLength) <
              INT16_MAX);
static_assert(2 * (kWeightLimits.value + kOffset) * kInputLimits.value < INT16_MAX);

struct Run {
  std::array<std::int8_t, kRun> values;
  float scale;
  /// Where the integer sums start, so as to cancel kOffset.
  std::int32_t start;
};

/// One run of each of 16 outputs. A panel is the blocks of those outputs, in order.
struct Block {
  std::array<std::array<std::int32_t, kPanelCols>, kRun / kQuad> quads;
  std::array<float, kPanelCols> scales;
};

}  // namespace
}  // namespace meant::nnet
#endif

#ifndef HWY_WANT_AVX3_DL
#define HWY_WANT_AVX3_DL  // The target with VNNI.
#endif
#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "meant/nnet/quantised.cc"
#include <hwy/foreach_target.h>
#include <hwy/highway.h>

HWY_BEFORE_NAMESPACE();
namespace meant::nnet::HWY_NAMESPACE {
namespace {

namespace hn = hwy::HWY_NAMESPACE;

using FloatTag = hn::CappedTag<float, kPanelCols>;
using IntTag = hn::RebindToSigned<FloatTag>;
/// A sum for each of several outputs.
using Sums = hn::Vec<IntTag>;

// Highway has no products of bytes, so these few lines are all that knows the processor.
// AddQuads adds to each lane the dot product of its four unsigned weights and four signed inputs.
#undef MEANT_X86
#if HWY_TARGET == HWY_AVX3
#define MEANT_X86(operation) _mm512_##operation
#elif HWY_TARGET == HWY_AVX2
#define MEANT_X86(operation) _mm256_##operation
#elif HWY_TARGET == HWY_SSE4 || HWY_TARGET == HWY_SSSE3
#define MEANT_X86(operation) _mm_##operation
#endif

#ifdef MEANT_X86
constexpr bool kSumsInHalves = true;
HWY_INLINE Sums AddQuads(Sums sums, Sums weights, Sums inputs) {
  const auto products = MEANT_X86(maddubs_epi16)(weights.raw, inputs.raw);
  auto halves = sums.raw;
#if HWY_TARGET <= HWY_AVX2
  // Given the intrinsic, GCC copies every sum to another register and back.
  asm("vpaddw %1, %0, %0" : "+v"(halves) : "v"(products));
#else
  halves = _mm_add_epi16(halves, products);
#endif
  return Sums{halves};
}
HWY_INLINE Sums Total(Sums sums) {
  return Sums{MEANT_X86(madd_epi16)(sums.raw, MEANT_X86(set1_epi16)(1))};
}
#else
constexpr bool kSumsInHalves = false;
HWY_INLINE Sums AddQuads(Sums sums, Sums weights, Sums inputs) {
#if HWY_TARGET == HWY_AVX3_DL
  // Highway 1.0 tests for this instruction, but does not enable its intrinsic.
  auto whole = sums.raw;
  asm("vpdpbusd %2, %1, %0" : "+v"(whole) : "v"(weights.raw), "v"(inputs.raw));
  return Sums{whole};
#else
  for (int shift = 0; shift < 32; shift += 8) {  // No weight has its top bit set.
    sums = hn::Add(sums, hn::Mul(hn::ShiftRight<24>(hn::ShiftLeftSame(weights, shift)),
                                 hn::ShiftRight<24>(hn::ShiftLeftSame(inputs, shift))));
  }
  return sums;
#endif
}
HWY_INLINE Sums Total(Sums sums) { return sums; }
#endif

/// Run::start, from the sum of the integers in each half. A half may wrap around on the way.
HWY_INLINE std::int32_t StartOfHalves(int first_half, int second_half) {
  const auto wrapped = [](int sum) { return static_cast<std::uint32_t>(-kOffset * sum) & 0xffff; };
  return static_cast<std::int32_t>(wrapped(first_half) | wrapped(second_half) << 16);
}

HWY_INLINE void RoundRun(const float* values, Limits limits, Run& run) {
  alignas(64) static constexpr std::array<float, kPanelCols> kInFirstHalf{1, 1, 0, 0, 1, 1, 0, 0,
                                                                          1, 1, 0, 0, 1, 1, 0, 0};
  const FloatTag d;
  const int lanes = static_cast<int>(hn::Lanes(d));
  auto peak = hn::Zero(d), all = peak, first = peak;
  for (int i = 0; i < kRun; i += lanes) {
    const auto value = hn::LoadU(d, values + i), square = hn::Mul(value, value);
    peak = hn::Max(peak, square);
    all = hn::Add(all, square);
    first = hn::MulAdd(square, hn::Load(d, &kInFirstHalf[i % kPanelCols]), first);
  }
  const auto longest = hn::Max(hn::SumOfLanes(d, first), hn::SumOfLanes(d, hn::Sub(all, first)));
  constexpr float kLeastSquare = 1e-36F;
  run.scale = std::sqrt(
      std::max({hn::GetLane(hn::MaxOfLanes(d, peak)) * (1 / (limits.value * limits.value)),
                hn::GetLane(longest) * (1 / (limits.length * limits.length)), kLeastSquare}));

  const auto inverse = hn::Set(d, 1 / run.scale);
  const hn::Rebind<std::int8_t, FloatTag> bytes;
  all = first = hn::Zero(d);
  for (int i = 0; i < kRun; i += lanes) {
    const auto rounded = hn::Round(hn::Mul(hn::LoadU(d, values + i), inverse));
    hn::StoreU(hn::DemoteTo(bytes, hn::ConvertTo(IntTag(), rounded)), bytes, &run.values[i]);
    all = hn::Add(all, rounded);
    first = hn::MulAdd(rounded, hn::Load(d, &kInFirstHalf[i % kPanelCols]), first);
  }
  const auto total = [&](auto sums) HWY_ATTR {
    return hn::GetLane(hn::ConvertTo(IntTag(), hn::SumOfLanes(d, sums))) % (1 << 16);
  };
  run.start = kSumsInHalves ? StartOfHalves(total(first), total(hn::Sub(all, first)))
                            : -kOffset * total(all);
}

/// Writes the runs of one row, `stride` apart. The last is padded with zeros.
void RoundRow(const float* values, int count, Limits limits, Run* runs, int stride) {
  for (; count >= kRun; count -= kRun, values += kRun, runs += stride) {
    RoundRun(values, limits, *runs);
  }
  if (count == 0) return;
  std::array<float, kRun> padded{};
  std::copy_n(values, count, padded.begin());
  RoundRun(padded.data(), limits, *runs);
}

/// Twelve sums fill AVX2's sixteen registers, and twenty-four AVX-512's thirty-two.
constexpr int kVectors = HWY_MAX_BYTES == 64 ? 4 : 2;

/// Weights that are wanted next, and how many cache lines of them to fetch during each run.
struct Prefetch {
  const char* next;
  int lines;
};

/// Multiplies `Rows` rows by kVectors vectors of outputs, from output `col` on.
template <int Rows>
void AddTile(const Run* runs, int depth, const Block* panels, int col, int cols, Prefetch prefetch,
             float* sum, std::ptrdiff_t sum_stride) {
  const FloatTag d;
  const IntTag ints;
  constexpr int kLanes = hn::MaxLanes(d);
  alignas(64) std::array<std::array<float, kVectors * kLanes>, Rows> totals{};
  const Block* blocks = panels + std::ptrdiff_t{col} / kPanelCols * depth;
  const int lane = kVectors * kLanes < kPanelCols ? col % kPanelCols : 0;

  for (int run = 0; run < depth; ++run, ++blocks, runs += kTileRows) {
    for (int line = 0; line < prefetch.lines; ++line, prefetch.next += 64) {
      __builtin_prefetch(prefetch.next, 0, 2);
    }
    const auto block = [&](int vector) -> const Block& {
      return blocks[vector * kLanes / kPanelCols * std::ptrdiff_t{depth}];
    };
    const auto first_lane = [&](int vector) { return lane + vector * kLanes % kPanelCols; };

    std::array<std::array<Sums, kVectors>, Rows> sums;
#pragma GCC unroll 6
    for (int row = 0; row < Rows; ++row) {
#pragma GCC unroll 4
      for (int v = 0; v < kVectors; ++v) sums[row][v] = hn::Set(ints, runs[row].start);
    }
    for (int quad = 0; quad < kRun / kQuad; ++quad) {
      std::array<Sums, kVectors> weights;
#pragma GCC unroll 4
      for (int v = 0; v < kVectors; ++v) {
        weights[v] = hn::Load(ints, &block(v).quads[quad][first_lane(v)]);
      }
#pragma GCC unroll 6
      for (int row = 0; row < Rows; ++row) {
        std::int32_t four = 0;
        std::memcpy(&four, &runs[row].values[quad * kQuad], kQuad);
        const Sums inputs = hn::Set(ints, four);
#pragma GCC unroll 4
        for (int v = 0; v < kVectors; ++v)
          sums[row][v] = AddQuads(sums[row][v], weights[v], inputs);
      }
    }
#pragma GCC unroll 6
    for (int row = 0; row < Rows; ++row) {
#pragma GCC unroll 4
      for (int v = 0; v < kVectors; ++v) {
        const auto scale =
            hn::Mul(hn::Set(d, runs[row].scale), hn::Load(d, &block(v).scales[first_lane(v)]));
        float* total = &totals[row][v * kLanes];
        hn::Store(hn::MulAdd(hn::ConvertTo(d, Total(sums[row][v])), scale, hn::Load(d, total)), d,
                  total);
      }
    }
  }

  for (int row = 0; row < Rows; ++row, sum += sum_stride) {
    if (cols < kVectors * kLanes) {
      for (int i = 0; i < cols; ++i) sum[i] += totals[row][i];
      continue;
    }
    for (int i = 0; i < kVectors * kLanes; i += kLanes) {
      hn::StoreU(hn::Add(hn::LoadU(d, sum + i), hn::Load(d, &totals[row][i])), d, sum + i);
    }
  }
}

void AddProduct(const Run* runs, int depth, const Block* panels, const Tile& tile, Tensor& sum) {
  constexpr int kWidth = kVectors * hn::MaxLanes(FloatTag());
  constexpr int kPanels = Parts(kWidth, kPanelCols);
  constexpr std::array kTiles{AddTile<1>, AddTile<2>, AddTile<3>,
                              AddTile<4>, AddTile<5>, AddTile<kTileRows>};
  // Each group of rows fetches its share of the next panels, so that memory is never idle.
  const int lines = Parts(kPanels * sizeof(Block) / 64, Parts(tile.rows, kTileRows));
  const int bottom = tile.row + tile.rows, right = tile.col + tile.cols;
  for (int col = tile.col; col < right; col += kWidth) {
    const Block* next = panels + std::ptrdiff_t{col / kPanelCols + kPanels} * depth;
    Prefetch prefetch{reinterpret_cast<const char*>(next), lines};
    for (int row = tile.row; row < bottom; row += kTileRows) {
      kTiles[std::min(kTileRows, bottom - row) - 1](runs + std::ptrdiff_t{row} * depth, depth,
                                                    panels, col, right - col, prefetch,
                                                    sum.Row(row) + col, sum.cols());
      prefetch.next += std::ptrdiff_t{64} * lines * depth;
    }
  }
}

}  // namespace
}  // namespace meant::nnet::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace meant::nnet {
namespace {

HWY_EXPORT(RoundRow);
HWY_EXPORT(AddProduct);

/// Outputs are padded to whole tiles.
int NumPanels(int outputs) {
  return Parts(outputs, Weights::kTileCols) * (Weights::kTileCols / kPanelCols);
}

/// Writes the blocks of at most 16 outputs.
void RoundPanel(const StridedView& values, Block* blocks) {
  const int depth = Parts(values.cols, kRun);
  std::fill_n(blocks, depth, Block{});
  const Tensor rows = Tensor::CopyOf(values);
  std::vector<Run> runs(depth);
  for (int col = 0; col < values.rows; ++col) {
    HWY_DYNAMIC_DISPATCH(RoundRow)(rows.Row(col), values.cols, kWeightLimits, runs.data(), 1);
    for (int run = 0; run < depth; ++run) {
      blocks[run].scales[col] = runs[run].scale;
      std::array<std::uint8_t, kRun> weights;
      for (int i = 0; i < kRun; ++i) weights[i] = runs[run].values[i] + kOffset;
      for (int quad = 0; quad < kRun / kQuad; ++quad) {
        std::memcpy(&blocks[run].quads[quad][col], &weights[quad * kQuad], kQuad);
      }
    }
  }
}

std::shared_ptr<char> Allocate(int outputs, int inputs) {
  return {CacheLineAllocator<char>().allocate(QuantisedBytes(outputs, inputs)),
          [](char* bytes) { CacheLineAllocator<char>().deallocate(bytes, 0); }};
}

class Quantised : public Weights {
 public:
  Quantised(int outputs, int inputs, std::shared_ptr<const char> bytes)
      : Weights(outputs, inputs), depth_(Parts(inputs, kRun)), bytes_(std::move(bytes)) {}

  void MultiplyAdd(const StridedView& x, const Start& start, Tensor& sum) const override {
    // The runs of kTileRows rows lie together, in the order in which the kernel reads them.
    const int groups = Parts(x.rows, kTileRows);
    const std::unique_ptr<Run[]> runs(new Run[std::size_t{kTileRows} * groups * depth_]);
    ForEachPart(x.rows, 4 * kTileRows, [&](int top, int count) {
      for (int row = top; row < top + count; ++row) {
        Run* first = &runs[(row - row % kTileRows) * depth_ + row % kTileRows];
        HWY_DYNAMIC_DISPATCH(RoundRow)(x.Row(row), inputs(), kInputLimits, first, kTileRows);
      }
    });
    ForEachTile(x.rows, [&](const Tile& tile) {
      start(tile);
      HWY_DYNAMIC_DISPATCH(AddProduct)(runs.get(), depth_, panels(), tile, sum);
    });
  }

  void CopyRow(int output, float* row) const override {
    for (int run = 0; run < depth_; ++run) {
      CopyRun(output, run, std::min(kRun, inputs() - run * kRun), row + run * kRun);
    }
  }

  std::shared_ptr<const Weights> Transposed() const override {
    const std::shared_ptr<char> bytes = Allocate(inputs(), outputs());
    ForEachPart(inputs(), kRun, [&](int first, int count) {
      Tensor strip(outputs(), count);
      for (int output = 0; output < outputs(); ++output) {
        CopyRun(output, first / kRun, count, strip.Row(output));
      }
      Quantise(StridedView(strip).Transposed(), bytes.get() + QuantisedBytes(first, outputs()));
    });
    return QuantisedWeights(inputs(), outputs(), bytes);
  }

 private:
  const Block* panels() const { return reinterpret_cast<const Block*>(bytes_.get()); }

  void CopyRun(int output, int run, int count, float* values) const {
    const Block& block = panels()[std::ptrdiff_t{output} / kPanelCols * depth_ + run];
    const int col = output % kPanelCols;
    std::array<std::uint8_t, kRun> weights;
    for (int quad = 0; quad < kRun / kQuad; ++quad) {
      std::memcpy(&weights[quad * kQuad], &block.quads[quad][col], kQuad);
    }
    const float scale = block.scales[col];
    for (int i = 0; i < count; ++i) values[i] = scale * static_cast<float>(weights[i] - kOffset);
  }

  int depth_;
  std::shared_ptr<const char> bytes_;
};

}  // namespace

std::size_t QuantisedBytes(int outputs, int inputs) {
  return sizeof(Block) * NumPanels(outputs) * Parts(inputs, kRun);
}

void Quantise(const StridedView& values, char* bytes) {
  ParallelFor(NumPanels(values.rows), [&](int panel) {
    const int first = std::min(panel * kPanelCols, values.rows);
    RoundPanel(values.Rows(first, std::min(kPanelCols, values.rows - first)),
               reinterpret_cast<Block*>(bytes) + std::ptrdiff_t{panel} * Parts(values.cols, kRun));
  });
}

std::shared_ptr<const Weights> QuantisedWeights(int outputs, int inputs,
                                                std::shared_ptr<const char> bytes) {
  return std::make_shared<Quantised>(outputs, inputs, std::move(bytes));
}

std::shared_ptr<const Weights> QuantisedWeights(const StridedView& values) {
  const std::shared_ptr<char> bytes = Allocate(values.rows, values.cols);
  Quantise(values, bytes.get());
  return QuantisedWeights(values.rows, values.cols, bytes);
}

}  // namespace meant::nnet
#endif
