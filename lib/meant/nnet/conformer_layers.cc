#include "meant/nnet/conformer_layers.h"

#include <algorithm>
#include <cmath>

#include "meant/base/parallel.h"
#include "meant/nnet/kernels.h"
#include "meant/nnet/rows.h"

namespace meant::nnet {
namespace {

/// `direction` is -1 for the transposed filter. `start` may be null, for zeros.
Tensor Filter(const Tensor& x, const RowRanges& recordings, const Matrix& taps, int direction,
              const float* start) {
  Tensor y = Tensor::Zeros(x.rows(), x.cols());
  for (const RowRange rows : recordings) {
    ForEachRow(rows.count, [&](int t) {
      float* out = y.Row(rows.first + t);
      if (start != nullptr) std::copy_n(start, y.cols(), out);
      for (int tap = 0; tap < taps.rows(); ++tap) {
        const int source = t + direction * (tap - taps.rows() / 2);
        if (0 <= source && source < rows.count)
          AddProducts(taps.Row(tap), x.Row(rows.first + source), y.cols(), out);
      }
    });
  }
  return y;
}

/// One head's attention within one recording.
struct RelativeHead {
  RelativeHead(const RelativeAttention& layer, const AttentionInputs& inputs,
               const Tensor& all_distances, RowRange its_rows, int head)
      : rows(its_rows),
        width(layer.content_bias.cols()),
        col(head * width),
        scale(1 / std::sqrt(static_cast<float>(width))),
        distances(all_distances.Rows(all_distances.rows() / 2 + 1 - rows.count, 2 * rows.count - 1)
                      .Columns(col, width)),
        content_queries(Biased(inputs.queries, layer.content_bias.Row(head))),
        shares(Tensor::Zeros(rows.count, rows.count)) {
    Tensor by_distance = Tensor::Zeros(rows.count, distances.rows);
    MultiplyAdd(Biased(inputs.queries, layer.distance_bias.Row(head)),
                PackedMatrix(distances.Transposed()), by_distance.data(), by_distance.cols());
    MultiplyAdd(content_queries, PackedMatrix(Part(inputs.keys).Transposed()), shares.data(),
                shares.cols());
    for (int i = 0; i < rows.count; ++i) {
      AddScaled(Shifted(by_distance, i), 1, rows.count, shares.Row(i));
      SoftmaxRow(shares.Row(i), scale, nullptr, rows.count);
    }
  }

  StridedView Part(const Tensor& all) const {
    return all.Rows(rows.first, rows.count).Columns(col, width);
  }
  /// Its part of `sum` += left · right.
  void AddTo(Tensor& sum, const StridedView& left, const StridedView& right) const {
    MultiplyAdd(left, PackedMatrix(right), sum.Row(rows.first) + col, sum.cols());
  }
  /// Where the distances from frame i to each frame start.
  float* Shifted(Tensor& by_distance, int i) const {
    return by_distance.Row(i) + rows.count - 1 - i;
  }
  Tensor Biased(const Tensor& queries, const float* bias) const {
    Tensor biased = Tensor::CopyOf(Part(queries));
    for (int i = 0; i < rows.count; ++i) AddScaled(bias, 1, width, biased.Row(i));
    return biased;
  }

  RowRange rows;
  int width;
  int col;
  float scale;
  StridedView distances;
  Tensor content_queries;
  Tensor shares;
};

template <typename Work>
void ForEachHead(const RelativeAttention& layer, const AttentionInputs& inputs,
                 const Tensor& distances, const RowRanges& recordings, const Work& work) {
  const int heads = layer.content_bias.rows();
  ParallelFor(heads * Size(recordings), [&](int n) {
    work(RelativeHead(layer, inputs, distances, recordings[n / heads], n % heads));
  });
}

}  // namespace

Tensor Silu(const Tensor& x) {
  Tensor y(x.rows(), x.cols());
  ForEachRow(x.rows(), [&](int row) { GateRow(x.Row(row), x.Row(row), x.cols(), y.Row(row)); });
  return y;
}

Tensor SiluBackward(const Tensor& x, const Tensor& dy) {
  Tensor dx = Tensor::Zeros(x.rows(), x.cols());
  ForEachRow(x.rows(), [&](int row) {
    GateRowBackward(x.Row(row), x.Row(row), dy.Row(row), x.cols(), dx.Row(row), dx.Row(row));
  });
  return dx;
}

Tensor Glu(const Tensor& x) {
  Tensor y(x.rows(), x.cols() / 2);
  ForEachRow(x.rows(),
             [&](int row) { GateRow(x.Row(row), x.Row(row) + y.cols(), y.cols(), y.Row(row)); });
  return y;
}

Tensor GluBackward(const Tensor& x, const Tensor& dy) {
  const int half = dy.cols();
  Tensor dx = Tensor::Zeros(x.rows(), x.cols());
  ForEachRow(x.rows(), [&](int row) {
    GateRowBackward(x.Row(row), x.Row(row) + half, dy.Row(row), half, dx.Row(row),
                    dx.Row(row) + half);
  });
  return dx;
}

Tensor DepthwiseConvolution::Forward(const Tensor& x, const RowRanges& recordings) const {
  return Filter(x, recordings, taps, 1, bias.data());
}

Tensor DepthwiseConvolution::Backward(const Tensor& dy, const RowRanges& recordings) const {
  return Filter(dy, recordings, taps, -1, nullptr);
}

Tensor RelativeAttention::Forward(const AttentionInputs& inputs, const Tensor& distances,
                                  const RowRanges& recordings) const {
  Tensor y = Tensor::Zeros(inputs.values.rows(), inputs.values.cols());
  ForEachHead(*this, inputs, distances, recordings, [&](const RelativeHead& head) {
    head.AddTo(y, head.shares, head.Part(inputs.values));
  });
  return y;
}

AttentionInputs RelativeAttention::Backward(const AttentionInputs& inputs, const Tensor& distances,
                                            const RowRanges& recordings, const Tensor& dy) const {
  const auto zeros = [&] { return Tensor::Zeros(dy.rows(), dy.cols()); };
  AttentionInputs d{zeros(), zeros(), zeros()};
  ForEachHead(*this, inputs, distances, recordings, [&](const RelativeHead& head) {
    const int count = head.rows.count;
    Tensor d_scores = Tensor::Zeros(count, count),
           d_by_distance = Tensor::Zeros(count, head.distances.rows);
    MultiplyAdd(head.Part(dy), PackedMatrix(head.Part(inputs.values).Transposed()), d_scores.data(),
                count);
    for (int i = 0; i < count; ++i) {
      SoftmaxRowBackward(head.shares.Row(i), head.scale, count, d_scores.Row(i));
      std::copy_n(d_scores.Row(i), count, head.Shifted(d_by_distance, i));
    }
    head.AddTo(d.queries, d_scores, head.Part(inputs.keys));
    head.AddTo(d.queries, d_by_distance, head.distances);
    head.AddTo(d.keys, StridedView(d_scores).Transposed(), head.content_queries);
    head.AddTo(d.values, StridedView(head.shares).Transposed(), head.Part(dy));
  });
  return d;
}

}  // namespace meant::nnet
