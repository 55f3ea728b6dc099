#include "meant/nnet/attention.h"

#include <algorithm>
#include <cmath>
#include <utility>

#include "meant/base/parallel.h"
#include "meant/base/span.h"
#include "meant/nnet/kernels.h"

namespace meant::nnet {
namespace {

/// The weights of so many queries stay in the cache between the two products.
constexpr int kQueriesAtOnce = 48;

float ScaleFor(int head_width) { return 1 / std::sqrt(static_cast<float>(head_width)); }

void ClearColumns(Tensor& tensor, int first, int count) {
  for (int row = 0; row < tensor.rows(); ++row) std::fill_n(tensor.Row(row) + first, count, 0.0F);
}

AttentionInputs ShapedLike(const AttentionInputs& inputs) {
  const auto like = [](const Tensor& tensor) { return Tensor(tensor.rows(), tensor.cols()); };
  return {like(inputs.queries), like(inputs.keys), like(inputs.values)};
}

/// Each thread clears the head that it goes on to sum.
void ClearColumns(AttentionInputs& inputs, int first, int count) {
  for (Tensor* tensor : {&inputs.queries, &inputs.keys, &inputs.values}) {
    ClearColumns(*tensor, first, count);
  }
}

/// The nodes that one query of one head sees, and its attention to each.
struct Path {
  void Follow(const AttentionInputs& inputs, const std::vector<int>& parents, int query, int col,
              int width) {
    nodes.clear();
    shares.clear();
    for (int node = Size(parents) - inputs.queries.rows() + query; node >= 0;
         node = parents[node]) {
      nodes.push_back(node);
      shares.push_back(Dot(inputs.queries.Row(query) + col, inputs.keys.Row(node) + col, width));
    }
    SoftmaxRow(shares.data(), ScaleFor(width), nullptr, Size(shares));
  }

  std::vector<int> nodes;
  std::vector<float> shares;
};

}  // namespace

KvCache::KvCache(const Tensor& keys, const Tensor& values, int heads, std::vector<float> bias)
    : head_width_(keys.cols() / heads), keys_(heads), values_(heads), bias_(std::move(bias)) {
  ParallelFor(heads, [&](int head) {
    keys_[head].Pack(keys.Columns(head * head_width_, head_width_).Transposed());
    values_[head].Pack(values.Columns(head * head_width_, head_width_));
  });
}

Tensor KvCache::Shares(const StridedView& queries, int head, int keys) const {
  Tensor shares = Tensor::Zeros(queries.rows, Size(bias_));
  MultiplyAdd(queries.Columns(head * head_width_, head_width_), keys_[head], shares.data(),
              shares.cols());
  for (int row = 0; row < shares.rows(); ++row) {
    SoftmaxRow(shares.Row(row), ScaleFor(head_width_), bias_.data(), keys);
  }
  if (keys < shares.cols()) return Tensor::CopyOf(shares.Columns(0, keys));
  return shares;
}

Tensor KvCache::Attend(const Tensor& queries) const {
  Tensor y(queries.rows(), queries.cols());
  ParallelFor(heads(), [&](int head) {
    const int col = head * head_width_;
    ClearColumns(y, col, head_width_);
    for (int first = 0; first < queries.rows(); first += kQueriesAtOnce) {
      const int count = std::min(kQueriesAtOnce, queries.rows() - first);
      MultiplyAdd(Shares(queries.Rows(first, count), head, Size(bias_)), values_[head],
                  y.Row(first) + col, y.cols());
    }
  });
  return y;
}

AttentionInputs KvCache::AttendBackward(const AttentionInputs& inputs, const Tensor& dy) const {
  AttentionInputs d = ShapedLike(inputs);
  const int width = head_width_, stride = dy.cols();
  ParallelFor(heads(), [&](int head) {
    const int col = head * width;
    ClearColumns(d, col, width);
    const PackedMatrix keys(inputs.keys.Columns(col, width));
    const PackedMatrix values(inputs.values.Columns(col, width).Transposed());
    for (int first = 0; first < dy.rows(); first += kQueriesAtOnce) {
      const int count = std::min(kQueriesAtOnce, dy.rows() - first);
      const StridedView queries = inputs.queries.Rows(first, count);
      const StridedView d_mixed = dy.Rows(first, count).Columns(col, width);
      const Tensor shares = Shares(queries, head, Size(bias_));
      Tensor d_scores = Tensor::Zeros(count, shares.cols());
      MultiplyAdd(d_mixed, values, d_scores.data(), d_scores.cols());
      for (int row = 0; row < count; ++row) {
        SoftmaxRowBackward(shares.Row(row), ScaleFor(width), shares.cols(), d_scores.Row(row));
      }
      MultiplyAdd(d_scores, keys, d.queries.Row(first) + col, stride);
      MultiplyAdd(StridedView(d_scores).Transposed(), PackedMatrix(queries.Columns(col, width)),
                  d.keys.data() + col, stride);
      MultiplyAdd(StridedView(shares).Transposed(), PackedMatrix(d_mixed), d.values.data() + col,
                  stride);
    }
  });
  return d;
}

Tensor AttendToAncestors(const AttentionInputs& inputs, const std::vector<int>& parents,
                         int heads) {
  Tensor y(inputs.queries.rows(), inputs.queries.cols());
  ForEachPart(y.cols(), y.cols() / heads, [&](int col, int width) {
    ClearColumns(y, col, width);
    Path path;
    for (int query = 0; query < y.rows(); ++query) {
      path.Follow(inputs, parents, query, col, width);
      for (int i = 0; i < Size(path.nodes); ++i) {
        AddScaled(inputs.values.Row(path.nodes[i]) + col, path.shares[i], width,
                  y.Row(query) + col);
      }
    }
  });
  return y;
}

AttentionInputs AttendToAncestorsBackward(const AttentionInputs& inputs,
                                          const std::vector<int>& parents, int heads,
                                          const Tensor& dy) {
  AttentionInputs d = ShapedLike(inputs);
  ForEachPart(dy.cols(), dy.cols() / heads, [&](int col, int width) {
    ClearColumns(d, col, width);
    Path path;
    std::vector<float> d_scores;
    for (int query = 0; query < dy.rows(); ++query) {
      path.Follow(inputs, parents, query, col, width);
      d_scores.clear();
      for (const int node : path.nodes) {
        d_scores.push_back(Dot(dy.Row(query) + col, inputs.values.Row(node) + col, width));
      }
      SoftmaxRowBackward(path.shares.data(), ScaleFor(width), Size(d_scores), d_scores.data());
      for (int i = 0; i < Size(path.nodes); ++i) {
        const int node = path.nodes[i];
        AddScaled(inputs.keys.Row(node) + col, d_scores[i], width, d.queries.Row(query) + col);
        AddScaled(inputs.queries.Row(query) + col, d_scores[i], width, d.keys.Row(node) + col);
        AddScaled(dy.Row(query) + col, path.shares[i], width, d.values.Row(node) + col);
      }
    }
  });
  return d;
}

}  // namespace meant::nnet
