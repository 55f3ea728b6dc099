#include "meant/nnet/weights.h"

#include <algorithm>
#include <vector>

#include "meant/base/parallel.h"

namespace meant::nnet {
namespace {

class Floats : public Weights {
 public:
  explicit Floats(const StridedView& values)
      : Weights(values.rows, values.cols), slabs_(Parts(values.rows, kTileCols)) {
    ForEachPart(outputs(), kTileCols, [&](int first, int count) {
      slabs_[first / kTileCols].Pack(values.Rows(first, count).Transposed());
    });
  }

  void MultiplyAdd(const StridedView& x, const Start& start, Tensor& sum) const override {
    ForEachTile(x.rows, [&](const Tile& tile) {
      start(tile);
      for (int col = tile.col; col < tile.col + tile.cols; col += kTileCols) {
        meant::MultiplyAdd(x.Rows(tile.row, tile.rows), slabs_[col / kTileCols],
                           sum.Row(tile.row) + col, sum.cols());
      }
    });
  }

  void CopyRow(int output, float* row) const override {
    constexpr int kWidth = PackedMatrix::kPanelWidth;
    const int col = output % kTileCols;
    const float* column = slabs_[output / kTileCols].Panel(col - col % kWidth) + col % kWidth;
    for (int input = 0; input < inputs(); ++input) row[input] = column[input * kWidth];
  }

  std::shared_ptr<const Weights> Transposed() const override {
    return FloatWeights(StridedView(CopyRows(0, outputs())).Transposed());
  }

 private:
  std::vector<PackedMatrix> slabs_;
};

}  // namespace

void Weights::ForEachTile(int rows, const std::function<void(const Tile&)>& work) const {
  if (rows == 0) return;
  // So many rows of the widest input stay in the second-level cache, and they are a whole number
  // of the kernels' own tiles.
  constexpr int kMostRows = 96;
  constexpr int kRowStep = 6;
  constexpr int kTilesAcross = 12;
  const int height = Parts(Parts(rows, Parts(rows, kMostRows)), kRowStep) * kRowStep;
  const int width = std::min(Parts(outputs_, kTileCols * kTilesAcross), 8) * kTileCols;
  const int across = Parts(outputs_, width);
  ParallelFor(Parts(rows, height) * across, [&](int index) {
    const int row = index / across * height, col = index % across * width;
    work({row, std::min(height, rows - row), col, std::min(width, outputs_ - col)});
  });
}

Tensor Weights::CopyRows(int first, int count) const {
  Tensor values(count, inputs_);
  for (int row = 0; row < count; ++row) CopyRow(first + row, values.Row(row));
  return values;
}

std::shared_ptr<const Weights> FloatWeights(const StridedView& values) {
  return std::make_shared<Floats>(values);
}

}  // namespace meant::nnet
