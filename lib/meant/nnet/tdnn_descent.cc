#include "meant/nnet/tdnn_descent.h"

#include <algorithm>
#include <cmath>

#include "meant/base/parallel.h"

namespace meant {
namespace {

class Adam {
 public:
  explicit Adam(std::size_t size) : means_(size), squares_(size) {}

  void Step(const float* gradients, float rate, float decay, float* values) {
    constexpr float kMeanMemory = 0.9F;
    constexpr float kSquareMemory = 0.99F;
    ++steps_;
    const float size =
        rate * std::sqrt(1 - std::pow(kSquareMemory, steps_)) / (1 - std::pow(kMeanMemory, steps_));
    const float kept = 1 - rate * decay;
    float* means = means_.data();
    float* squares = squares_.data();
    for (std::size_t i = 0; i < means_.size(); ++i) {
      // The tiny terms keep the averages from becoming subnormal, which is slow.
      means[i] = kMeanMemory * means[i] + (1 - kMeanMemory) * gradients[i] + 1e-20F;
      squares[i] =
          kSquareMemory * squares[i] + (1 - kSquareMemory) * gradients[i] * gradients[i] + 1e-14F;
      values[i] = kept * values[i] - size * means[i] / std::sqrt(squares[i]);
    }
  }

 private:
  std::vector<float> means_;
  std::vector<float> squares_;
  float steps_ = 0;
};

}  // namespace

float Descend(Tdnn& network, int batches, const std::function<const Batch&()>& next,
              std::vector<float> log_priors, const DescentOptions& options, Reporter& reporter) {
  PackedTdnn packed(network);
  const int num_learning = Size(network.layers) - (options.output_layer_learns ? 0 : 1);
  TdnnLoss backpropagation(packed, std::move(log_priors), num_learning);
  std::vector<Adam> for_weights, for_biases;
  for (const Tdnn::Layer& layer : backpropagation.gradients()) {
    for_weights.emplace_back(layer.weights.size());
    for_biases.emplace_back(layer.biases.size());
  }

  ProgressCounter progress(reporter, "training the network, batch", batches);
  float loss = 0;
  for (int n = 0; n < batches; ++n) {
    constexpr float kLeastLossWeight = 0.01F;
    loss += (backpropagation.Run(next()) - loss) *
            std::max(kLeastLossWeight, 1 / static_cast<float>(n + 1));

    const float done = (static_cast<float>(n) + 0.5F) / static_cast<float>(batches);
    const float rate = options.learning_rate * std::min(20 * done, 1 - done);
    ParallelFor(num_learning, [&](int i) {
      const Tdnn::Layer& gradient = backpropagation.gradients()[i];
      Tdnn::Layer& layer = network.layers[i];
      for_weights[i].Step(gradient.weights.data(), rate, options.weight_decay,
                          layer.weights.data());
      for_biases[i].Step(gradient.biases.data(), rate, 0, layer.biases.data());
      packed.Repack(i);
    });
    progress.Step();
  }
  return loss;
}

}  // namespace meant
