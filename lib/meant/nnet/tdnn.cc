#include "meant/nnet/tdnn.h"

#include <algorithm>
#include <cmath>

#include "meant/base/random.h"

namespace meant {

Tdnn Tdnn::Untrained(int inputs, const std::vector<int>& windows, int width, int num_pdfs) {
  Tdnn network;
  Random random(1);
  for (const int window : windows) {
    Matrix weights(window * inputs, width);
    const float deviation = 1 / std::sqrt(static_cast<float>(weights.rows()));
    for (float& weight : Span<float>(weights)) weight = deviation * random.Normal();
    network.layers.push_back({window, std::move(weights), std::vector<float>(width)});
    inputs = width;
  }
  network.layers.push_back({1, Matrix(width, num_pdfs), std::vector<float>(num_pdfs)});
  return network;
}

int Tdnn::context() const {
  int frames = (layers[0].window - kFramesPerStep) / 2;
  for (int i = 1; i < Size(layers); ++i) frames += layers[i].window / 2 * kFramesPerStep;
  return frames;
}

void Tdnn::Write(BinaryWriter& out) const {
  out.Int(Size(layers));
  for (const Layer& layer : layers) {
    out.Int(layer.window);
    out.Floats(layer.weights);
    out.Array(layer.biases);
  }
}

Tdnn Tdnn::Read(BinaryReader& in, int inputs, int num_pdfs) {
  constexpr int kMost = 64;
  Tdnn network;
  network.layers.resize(in.Int(2, kMost));
  for (int i = 0; i < Size(network.layers); ++i) {
    Layer& layer = network.layers[i];
    layer = {in.Int(1, kMost), in.Floats(), in.Array<float>()};
    in.Require(Every(layer.biases, [](float bias) { return std::isfinite(bias); }),
               "a value is not a number");
    const bool last = i + 1 == Size(network.layers);
    const int width = network.layers[0].outputs();
    in.Require(!layer.weights.empty() && layer.weights.rows() % layer.window == 0 &&
                   Size(layer.biases) == layer.outputs() && layer.window % 2 == (i == 0 ? 0 : 1) &&
                   (i == 0 || layer.inputs() == width) &&
                   (last ? layer.window == 1 : layer.outputs() == width),
               "the network's layers do not fit together");
  }
  in.Require(network.layers[0].inputs() == inputs && network.num_pdfs() == num_pdfs,
             "the network does not fit the HMMs");
  return network;
}

PackedTdnn::PackedTdnn(const Tdnn& network, bool for_learning) : network_(network) {
  for (const Tdnn::Layer& layer : network.layers) {
    linears.emplace_back(
        nnet::FloatWeights(StridedView(layer.weights).Transposed()), layer.biases,
        for_learning && !linears.empty() ? nnet::FloatWeights(layer.weights) : nullptr);
  }
}

nnet::Tensor PackedTdnn::LastHidden(const Matrix& features) const {
  nnet::Tensor hidden = Hidden(0, features).outputs;
  for (int layer = 1; layer + 1 < Size(linears); ++layer) hidden = Hidden(layer, hidden).outputs;
  return hidden;
}

Matrix PackedTdnn::Forward(const Matrix& features) const {
  return linears.back().Forward(LastHidden(features)).ToMatrix();
}

StridedView PackedTdnn::Windows(int layer, const StridedView& below) const {
  const int window = network_.layers[layer].window;
  const int step = layer == 0 ? Tdnn::kFramesPerStep : 1;
  return {below.data, (below.rows - window) / step + 1, window * below.cols, step * below.cols};
}

PackedTdnn::Activations PackedTdnn::Hidden(int layer, const StridedView& below) const {
  Activations result{linears[layer].Forward(Windows(layer, below)), {}, {}};
  const int width = result.sums.cols();
  result.outputs = nnet::Tensor::Zeros(result.sums.rows(), width);
  for (int t = 0; t < result.sums.rows(); ++t) {
    const float* sums = result.sums.Row(t);
    float* out = result.outputs.Row(t);
    if (layer > 0) std::copy_n(below.Row(t + network_.layers[layer].window / 2), width, out);
    for (int i = 0; i < width; ++i) out[i] += std::max(sums[i], 0.0F);
    const float scale = 1 / std::sqrt(Dot(out, out, width) / static_cast<float>(width) + 1e-6F);
    for (int i = 0; i < width; ++i) out[i] *= scale;
    result.scales.push_back(scale);
  }
  return result;
}

}  // namespace meant
