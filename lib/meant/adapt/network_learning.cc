#include "meant/adapt/network_learning.h"

#include <algorithm>
#include <cmath>
#include <numeric>

#include "meant/base/parallel.h"

namespace meant {
namespace {

constexpr int kStretchFrames = 64;

/// Writes a random stretch of the example, with context on both sides, from row `first` of the
/// batch.
void AddStretch(const Example& example, const FrontEnd& front_end, int context,
                const LearningOptions& options, Random& random, int first, Batch& batch) {
  const int length = kStretchFrames + 2 * context;
  const int margin = front_end.context();
  const float tempo =
      std::exp(random.Uniform(std::log(options.slowest_tempo), std::log(options.fastest_tempo)));
  const auto last = static_cast<float>(example.cepstra.rows() - 1);
  const float middle = random.Uniform(0, last);
  const auto time_of = [&](int frame) {
    const int offset = frame - length / 2;
    return middle + tempo * static_cast<float>(offset);
  };

  Matrix cepstra(length + 2 * margin, example.cepstra.cols());
  for (int t = 0; t < cepstra.rows(); ++t) {
    // The nearest frame: a blend of two would be smoother than any speech.
    const int source = static_cast<int>(std::lround(std::clamp(time_of(t - margin), 0.0F, last)));
    std::copy_n(example.cepstra.Row(source), cepstra.cols(), cepstra.Row(t));
  }
  const Matrix features = ApplyAffine(example.transform, front_end.Features(std::move(cepstra)));
  for (int i = 0; i < features.cols(); ++i) {
    const float scale = 1 + options.jitter * random.Uniform(-1, 1);
    const float shift = options.jitter * random.Uniform(-2, 2);
    for (int t = 0; t < length; ++t)
      batch.features(first + t, i) = scale * features(margin + t, i) + shift;
  }
  for (int t = 0; t < length; ++t) {
    const float time = time_of(t);
    const bool counts = context <= t && t < length - context && 0 <= time && time <= last;
    batch.pdfs[first + t] = counts ? example.pdfs[std::lround(time)] : Batch::kNoTarget;
  }
}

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

std::vector<float> LogPriors(const std::vector<double>& frames) {
  constexpr double kEvenShare = 0.05;
  const double total = std::accumulate(frames.begin(), frames.end(), 0.0);
  return MapEach(frames, [&](double own) {
    return static_cast<float>(std::log((1 - kEvenShare) * own / total + kEvenShare / Size(frames)));
  });
}

}  // namespace

float Descend(Network& network, int batches, const std::function<const Batch&()>& next,
              std::vector<float> log_priors, const DescentOptions& options, Reporter& reporter) {
  PackedNetwork packed(network);
  const int num_learning = Size(network.layers) - (options.output_layer_learns ? 0 : 1);
  Backpropagation backpropagation(packed, std::move(log_priors), num_learning);
  std::vector<Adam> for_weights, for_biases;
  for (const Network::Layer& layer : backpropagation.gradients()) {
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
      const Network::Layer& gradient = backpropagation.gradients()[i];
      Network::Layer& layer = network.layers[i];
      for_weights[i].Step(gradient.weights.data(), rate, options.weight_decay,
                          layer.weights.data());
      for_biases[i].Step(gradient.biases.data(), rate, 0, layer.biases.data());
      packed.Repack(i);
    });
    progress.Step();
  }
  return loss;
}

float Learn(Network& network, const FrontEnd& front_end,
            const std::function<Example(Random&)>& draw, const std::vector<double>& frames_of_pdfs,
            const LearningOptions& options, Reporter& reporter) {
  const int length = kStretchFrames + 2 * network.context();
  const int rows = options.stretches_per_batch * length;
  const int batches =
      static_cast<int>(std::ceil(options.frames / (options.stretches_per_batch * kStretchFrames)));
  Batch batch{Matrix(rows, front_end.dimension()), std::vector<int>(rows)};
  Random random(2);
  const auto next = [&]() -> const Batch& {
    for (int first = 0; first < rows; first += length)
      AddStretch(draw(random), front_end, network.context(), options, random, first, batch);
    return batch;
  };
  return Descend(network, batches, next, LogPriors(frames_of_pdfs), options, reporter);
}

}  // namespace meant
