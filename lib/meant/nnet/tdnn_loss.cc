#include "meant/nnet/tdnn_loss.h"

#include <algorithm>
#include <cmath>
#include <utility>

#include "meant/gmm/kernels.h"

namespace meant {
namespace {

/// Turns the error at a hidden layer's outputs into that before their scaling.
void Unscale(const Activations& layer, Matrix& error) {
  const int width = error.cols();
  for (int t = 0; t < error.rows(); ++t) {
    const float* out = layer.outputs.Row(t);
    float* row = error.Row(t);
    const float along = Dot(row, out, width) / static_cast<float>(width);
    const float scale = layer.scales[t];
    for (int i = 0; i < width; ++i) row[i] = scale * (row[i] - along * out[i]);
  }
}

}  // namespace

TdnnLoss::TdnnLoss(const PackedTdnn& packed, std::vector<float> log_priors, int num_learning)
    : packed_(packed),
      network_(packed.network()),
      log_priors_(std::move(log_priors)),
      gradients_(network_.layers.begin(), network_.layers.begin() + num_learning) {}

float TdnnLoss::Run(const Batch& batch) {
  std::vector<Activations> hidden;
  const auto below = [&](int layer) -> const Matrix& {
    return layer == 0 ? batch.features : hidden[layer - 1].outputs;
  };
  const int num_hidden = Size(network_.layers) - 1;
  hidden.reserve(num_hidden);
  for (int layer = 0; layer < num_hidden; ++layer)
    hidden.push_back(packed_.Hidden(layer, below(layer)));

  Matrix error;
  const float loss = OutputError(batch, below(num_hidden), error);
  for (int layer = num_hidden - 1; layer >= 0; --layer) {
    Unscale(hidden[layer], error);
    Matrix error_below;
    if (layer > 0) {
      error_below = Matrix(below(layer).rows(), error.cols());
      std::copy_n(error.data(), error.size(), error_below.Row(network_.layers[layer].window / 2));
    }
    const float* sums = hidden[layer].sums.data();
    float* errors = error.data();
    for (std::size_t i = 0; i < error.size(); ++i) errors[i] = sums[i] > 0 ? errors[i] : 0;
    FindGradient(layer, packed_.Windows(layer, below(layer)), error);
    if (layer > 0) PassDown(layer, error, error_below);
    error = std::move(error_below);
  }
  return loss;
}

/// Runs the last layer on the steps that have targets, and backwards again.
float TdnnLoss::OutputError(const Batch& batch, const Matrix& hidden, Matrix& hidden_error) {
  constexpr int kStep = Tdnn::kFramesPerStep;
  const auto targets = [&, context = network_.context()](int step) {
    return Span<const int>(&batch.pdfs[context + step * kStep], kStep);
  };
  std::vector<int> steps;
  for (int step = 0; step < hidden.rows(); ++step) {
    const Span<const int> pdfs = targets(step);
    if (std::count(pdfs.begin(), pdfs.end(), Batch::kNoTarget) == 0) steps.push_back(step);
  }
  const int width = hidden.cols();
  const Matrix inputs = hidden.PickRows(steps);

  const int last = Size(network_.layers) - 1;
  Matrix error = packed_.Sums(last, inputs);
  const float share = 1 / static_cast<float>(std::max(1, Size(steps)));
  const int num_pdfs = error.cols();
  float loss = 0;
  for (int n = 0; n < Size(steps); ++n) {
    float* row = error.Row(n);
    for (int pdf = 0; pdf < num_pdfs; ++pdf) row[pdf] += log_priors_[pdf];
    NormaliseLogs(row, num_pdfs);
    for (const int pdf : targets(steps[n])) loss -= share / kStep * std::log(row[pdf]);
    for (const int pdf : targets(steps[n])) row[pdf] -= 1.0F / kStep;
    for (int pdf = 0; pdf < num_pdfs; ++pdf) row[pdf] *= share;
  }

  FindGradient(last, inputs, error);
  Matrix input_error(Size(steps), width);
  PassDown(last, error, input_error);
  hidden_error = Matrix(hidden.rows(), width);
  for (int n = 0; n < Size(steps); ++n) {
    std::copy_n(input_error.Row(n), width, hidden_error.Row(steps[n]));
  }
  return loss;
}

void TdnnLoss::FindGradient(int layer, const StridedView& windows, const Matrix& error) {
  if (layer >= Size(gradients_)) return;
  auto& [window, weights, biases] = gradients_[layer];
  std::fill_n(weights.data(), weights.size(), 0.0F);
  scratch_.Pack(error);
  ParallelMultiplyAdd(windows.Transposed(), scratch_, weights.data(), weights.cols());
  std::fill(biases.begin(), biases.end(), 0.0F);
  for (int t = 0; t < error.rows(); ++t) {
    const float* row = error.Row(t);
    for (int i = 0; i < Size(biases); ++i) biases[i] += row[i];
  }
}

/// One place of the window at a time, since the windows overlap.
void TdnnLoss::PassDown(int layer, const Matrix& error, Matrix& below) {
  const Tdnn::Layer& above = network_.layers[layer];
  for (int place = 0; place < above.window && error.rows() > 0; ++place) {
    const StridedView weights(above.weights.Row(place * above.inputs()), above.inputs(),
                              above.outputs(), above.outputs());
    scratch_.Pack(weights.Transposed());
    ParallelMultiplyAdd(error, scratch_, below.Row(place), below.cols());
  }
}

}  // namespace meant
