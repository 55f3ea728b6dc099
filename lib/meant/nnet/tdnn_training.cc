#include "meant/nnet/tdnn_training.h"

#include <algorithm>
#include <cmath>

#include "meant/nnet/adamw.h"
#include "meant/nnet/kernels.h"

namespace meant {
namespace {

using nnet::Tensor;

/// The steps whose frames all have targets, and those targets.
struct Targets {
  Targets(const Batch& batch, int context, int all_steps) {
    for (int step = 0; step < all_steps; ++step) {
      const Span<const int> own(&batch.pdfs[context + step * Tdnn::kFramesPerStep],
                                Tdnn::kFramesPerStep);
      if (std::count(own.begin(), own.end(), Batch::kNoTarget) > 0) continue;
      steps.push_back(step);
      pdfs.push_back(own);
    }
  }

  /// Returns the mean cross-entropy, and turns the steps' outputs into its gradient.
  float CrossEntropy(const std::vector<float>& log_priors, Tensor& outputs) const {
    const float share = 1 / static_cast<float>(std::max(1, Size(steps)));
    float loss = 0;
    for (int n = 0; n < Size(steps); ++n) {
      float* row = outputs.Row(n);
      nnet::SoftmaxRow(row, 1, log_priors.data(), outputs.cols());
      for (const int pdf : pdfs[n]) loss -= share / Tdnn::kFramesPerStep * std::log(row[pdf]);
      for (const int pdf : pdfs[n]) row[pdf] -= 1.0F / Tdnn::kFramesPerStep;
      for (float& value : Span<float>(row, outputs.cols())) value *= share;
    }
    return loss;
  }

  std::vector<int> steps;
  std::vector<Span<const int>> pdfs;
};

/// Turns the gradient at a hidden layer's outputs into that before their scaling.
void Unscale(const PackedTdnn::Activations& layer, Tensor& gradient) {
  const int width = gradient.cols();
  for (int t = 0; t < gradient.rows(); ++t) {
    const float* out = layer.outputs.Row(t);
    float* row = gradient.Row(t);
    const float along = Dot(row, out, width) / static_cast<float>(width);
    const float scale = layer.scales[t];
    for (int i = 0; i < width; ++i) row[i] = scale * (row[i] - along * out[i]);
  }
}

}  // namespace

float AddGradient(const Tdnn& network, const Batch& batch, const std::vector<float>& log_priors,
                  std::vector<Tdnn::Layer>& gradients) {
  PackedTdnn packed(network, /*for_learning=*/true);
  const int last = Size(network.layers) - 1, width = network.layers[0].outputs();
  std::vector<PackedTdnn::Activations> hidden;
  const auto below = [&](int layer) {
    return layer == 0 ? StridedView(batch.features) : StridedView(hidden[layer - 1].outputs);
  };
  const auto backward = [&](int layer, const StridedView& x, const Tensor& dy) {
    Tensor dx;
    if (layer < Size(gradients))
      nnet::AddFullGradient(x, dy, gradients[layer].weights, gradients[layer].biases);
    if (layer > 0) packed.linears[layer].Backward(x, dy, dx);
    return dx;
  };
  for (int layer = 0; layer < last; ++layer) hidden.push_back(packed.Hidden(layer, below(layer)));

  const Targets targets(batch, network.context(), below(last).rows);
  if (targets.steps.empty()) return 0;
  const Matrix picked = hidden.back().outputs.ToMatrix().PickRows(targets.steps);
  Tensor outputs = packed.linears[last].Forward(picked);
  const float loss = targets.CrossEntropy(log_priors, outputs);
  const Tensor d_picked = backward(last, picked, outputs);
  Tensor gradient = Tensor::Zeros(below(last).rows, width);
  for (int n = 0; n < picked.rows(); ++n)
    std::copy_n(d_picked.Row(n), width, gradient.Row(targets.steps[n]));

  for (int layer = last - 1; layer >= 0; --layer) {
    Unscale(hidden[layer], gradient);
    Tensor d_below = Tensor::Zeros(below(layer).rows, width);
    if (layer > 0)
      std::copy_n(gradient.data(), gradient.size(), d_below.Row(network.layers[layer].window / 2));
    const float* sums = hidden[layer].sums.data();
    float* d_sums = gradient.data();
    for (std::size_t i = 0; i < gradient.size(); ++i) d_sums[i] = sums[i] > 0 ? d_sums[i] : 0;
    const Tensor d_windows = backward(layer, packed.Windows(layer, below(layer)), gradient);
    for (int t = 0; t < d_windows.rows(); ++t)
      nnet::AddScaled(d_windows.Row(t), 1, d_windows.cols(), d_below.Row(t));
    gradient = std::move(d_below);
  }
  return loss;
}

float Descend(Tdnn& network, int batches, const std::function<const Batch&()>& next,
              const std::vector<float>& log_priors, const DescentOptions& options,
              Reporter& reporter) {
  constexpr float kWarmUp = 0.05F, kLeastLossWeight = 0.01F;
  nnet::AdamW optimiser({/*mean_decay=*/0.9F, /*square_decay=*/0.99F, /*epsilon=*/1e-6F,
                         options.weight_decay, /*longest_gradient=*/HUGE_VALF});
  std::vector<Tdnn::Layer> gradients(Size(network.layers) - (options.output_layer_learns ? 0 : 1));
  for (int i = 0; i < Size(gradients); ++i) {
    auto& [window, weights, biases] = network.layers[i];
    gradients[i] = {window, Matrix(weights.rows(), weights.cols()),
                    std::vector<float>(biases.size())};
    optimiser.Add(weights, gradients[i].weights);
    optimiser.Add(biases, gradients[i].biases, /*decays=*/false);
  }
  ProgressCounter progress(reporter, "training the network, batch", batches);
  float loss = 0;
  for (int n = 0; n < batches; ++n) {
    loss += (AddGradient(network, next(), log_priors, gradients) - loss) *
            std::max(kLeastLossWeight, 1 / static_cast<float>(n + 1));
    optimiser.Step(options.learning_rate * nnet::ShareOfPeakRate(n, batches, kWarmUp));
    progress.Step();
  }
  return loss;
}

}  // namespace meant
