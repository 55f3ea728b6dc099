#include "meant/pretrained/parakeet/encoder.h"

#include <algorithm>
#include <cmath>
#include <utility>

#include "meant/base/parallel.h"
#include "meant/nnet/kernels.h"

namespace meant::parakeet {
namespace {

using nnet::RowRanges;

// A block's forward pass turns `x` into its output, and its backward pass turns `gradient` from
// that of the output into that of the input.

Tensor Scaled(Tensor x, float scale) {
  for (float& value : Span<float>(x)) value *= scale;
  return x;
}

/// A layer has two of these, and each counts half.
void Feed(const FeedForward& block, Tensor& x, FeedForward::Tape& tape) {
  tape.x = std::move(x);
  tape.hidden = block.widen.Forward(block.norm.Forward(tape.x));
  x = Scaled(block.narrow.Forward(nnet::Silu(tape.hidden)), 0.5F);
  nnet::AddScaled(tape.x.data(), 1, Size(x), x.data());
}

void FeedBackward(FeedForward& block, const FeedForward::Tape& tape, Tensor& gradient) {
  Tensor d_active, d_normed;
  block.narrow.Backward(nnet::Silu(tape.hidden), Scaled(Tensor::CopyOf(gradient), 0.5F), d_active);
  block.widen.Backward(block.norm.Forward(tape.x), nnet::SiluBackward(tape.hidden, d_active),
                       d_normed);
  block.norm.Backward(tape.x, d_normed, gradient);
}

void Attend(const SelfAttention& block, const Tensor& distances, const RowRanges& recordings,
            Tensor& x, SelfAttention::Tape& tape) {
  tape.x = std::move(x);
  const Tensor normed = block.norm.Forward(tape.x);
  tape.inputs = {block.query.Forward(normed), block.key.Forward(normed),
                 block.value.Forward(normed)};
  tape.mixed = block.attention.Forward(tape.inputs, distances, recordings);
  x = block.out.Forward(tape.mixed, &tape.x);
}

void AttendBackward(SelfAttention& block, const Tensor& distances, const RowRanges& recordings,
                    const SelfAttention::Tape& tape, Tensor& gradient) {
  Tensor d_mixed, d_normed;
  block.out.Backward(tape.mixed, gradient, d_mixed);
  const nnet::AttentionInputs d =
      block.attention.Backward(tape.inputs, distances, recordings, d_mixed);
  const Tensor normed = block.norm.Forward(tape.x);
  block.query.Backward(normed, d.queries, d_normed);
  block.key.Backward(normed, d.keys, d_normed);
  block.value.Backward(normed, d.values, d_normed);
  block.norm.Backward(tape.x, d_normed, gradient);
}

void Convolve(const ConvolutionBlock& block, const RowRanges& recordings, Tensor& x,
              ConvolutionBlock::Tape& tape) {
  tape.x = std::move(x);
  tape.wide = block.widen.Forward(block.norm.Forward(tape.x));
  tape.filtered = block.filter.Forward(nnet::Glu(tape.wide), recordings);
  x = block.out.Forward(nnet::Silu(tape.filtered), &tape.x);
}

/// Its products have no adapters, so they need only the shapes of their inputs.
void ConvolveBackward(ConvolutionBlock& block, const RowRanges& recordings,
                      const ConvolutionBlock::Tape& tape, Tensor& gradient) {
  Tensor d_active, d_normed;
  block.out.Backward(tape.filtered, gradient, d_active);
  const Tensor d_gated =
      block.filter.Backward(nnet::SiluBackward(tape.filtered, d_active), recordings);
  block.widen.Backward(tape.x, nnet::GluBackward(tape.wide, d_gated), d_normed);
  block.norm.Backward(tape.x, d_normed, gradient);
}

nnet::DepthwiseConvolution ReadFilter(const Checkpoint& checkpoint, const std::string& block) {
  constexpr float kEpsilon = 1e-5F;
  const auto read = [&](const char* name) { return checkpoint.ReadVector(block + name); };
  const Matrix stored = checkpoint.ReadMatrix(block + "depthwise_conv.weight");
  const std::vector<float> gain = read("norm.weight"), mean = read("norm.running_mean"),
                           variance = read("norm.running_var");
  const std::vector<float> own_bias = checkpoint.Has(block + "depthwise_conv.bias")
                                          ? read("depthwise_conv.bias")
                                          : std::vector<float>(gain.size());
  nnet::DepthwiseConvolution filter{Matrix(stored.cols(), stored.rows()), read("norm.bias")};
  for (int channel = 0; channel < stored.rows(); ++channel) {
    const float scale = gain[channel] / std::sqrt(std::max(variance[channel], 0.0F) + kEpsilon);
    for (int tap = 0; tap < stored.cols(); ++tap)
      filter.taps(tap, channel) = scale * stored(channel, tap);
    filter.bias[channel] += scale * (own_bias[channel] - mean[channel]);
  }
  return filter;
}

/// Of the distances from `longest` down to minus that, with sines and cosines in turn.
Tensor Sinusoids(int longest, int width) {
  Tensor waves(2 * longest + 1, width);
  for (int col = 0; col < width; col += 2) {
    const double frequency = std::pow(10000.0, -1.0 * col / width);
    for (int row = 0; row < waves.rows(); ++row) {
      waves.Row(row)[col] = static_cast<float>(std::sin((longest - row) * frequency));
      waves.Row(row)[col + 1] = static_cast<float>(std::cos((longest - row) * frequency));
    }
  }
  return waves;
}

std::string LayerName(int n) { return "encoder.layers." + std::to_string(n) + '.'; }

/// Those that an adapter may change, by their names in the layer.
template <typename Layer>
auto LinearsOf(Layer& layer) {
  return std::array{std::pair{"feed_forward1.linear1", &layer.first.widen},
                    std::pair{"feed_forward1.linear2", &layer.first.narrow},
                    std::pair{"self_attn.q_proj", &layer.attention.query},
                    std::pair{"self_attn.k_proj", &layer.attention.key},
                    std::pair{"self_attn.v_proj", &layer.attention.value},
                    std::pair{"self_attn.o_proj", &layer.attention.out},
                    std::pair{"feed_forward2.linear1", &layer.second.widen},
                    std::pair{"feed_forward2.linear2", &layer.second.narrow}};
}

}  // namespace

Encoder::Encoder(const Config& config, const Checkpoint& checkpoint, const LayerReader& read)
    : subsampling_(std::make_shared<Subsampling>(checkpoint, read)),
      input_scale_(config.scales_input ? std::sqrt(static_cast<float>(config.width)) : 1),
      layers_(config.layers),
      projector_(read.Linear("encoder_projector")),
      distances_(std::make_shared<std::shared_ptr<const Distances>>()) {
  for (int n = 0; n < config.layers; ++n) {
    const std::string name = LayerName(n);
    auto& [first, attention, convolution, second, norm] = layers_[n];
    for (const auto& [part, linear] : LinearsOf(layers_[n])) *linear = read.Linear(name + part);
    first.norm = read.Norm(name + "norm_feed_forward1");
    attention.norm = read.Norm(name + "norm_self_att");
    attention.distance = read.Linear(name + "self_attn.relative_k_proj");
    attention.attention = {checkpoint.ReadMatrix(name + "self_attn.bias_u"),
                           checkpoint.ReadMatrix(name + "self_attn.bias_v")};
    convolution = {read.Norm(name + "norm_conv"), read.Linear(name + "conv.pointwise_conv1"),
                   read.Linear(name + "conv.pointwise_conv2"),
                   ReadFilter(checkpoint, name + "conv.")};
    second.norm = read.Norm(name + "norm_feed_forward2");
    norm = read.Norm(name + "norm_out");
  }
}

Pretrained::Linears Encoder::linears() {
  Pretrained::Linears all;
  for (int n = 0; n < Size(layers_); ++n) {
    for (const auto& [part, linear] : LinearsOf(layers_[n])) all[LayerName(n) + part] = linear;
  }
  return all;
}

std::shared_ptr<const Encoder::Distances> Encoder::DistancesWithin(
    const RowRanges& recordings) const {
  constexpr int kStep = 64;
  int frames = 0;
  for (const nnet::RowRange rows : recordings) frames = std::max(frames, rows.count);
  std::shared_ptr<const Distances> kept = std::atomic_load(distances_.get());
  if (kept && kept->front().rows() >= 2 * frames - 1) return kept;
  const Tensor waves = Sinusoids(nnet::Parts(frames, kStep) * kStep, projector_.weights().inputs());
  kept = std::make_shared<Distances>(MapEach(
      layers_, [&](const Layer& layer) { return layer.attention.distance.Forward(waves); }));
  std::atomic_store(distances_.get(), kept);
  return kept;
}

Tensor Encoder::Forward(const std::vector<Matrix>& mels, Tape* tape, Tensor* phonetic) const {
  Tensor x;
  RowRanges recordings;
  for (const Matrix& mel : mels) {
    const Tensor frames = Scaled(subsampling_->Forward(mel), input_scale_);
    recordings.push_back({x.rows(), frames.rows()});
    x.Append(frames);
  }
  const std::shared_ptr<const Distances> distances = DistancesWithin(recordings);
  for (int n = 0; n < Size(layers_); ++n) {
    ThrowIfCancelled();
    const Layer& layer = layers_[n];
    LayerTape kept;
    Feed(layer.first, x, kept.first);
    Attend(layer.attention, (*distances)[n], recordings, x, kept.attention);
    Convolve(layer.convolution, recordings, x, kept.convolution);
    Feed(layer.second, x, kept.second);
    kept.x = std::exchange(x, layer.norm.Forward(x));
    if (phonetic != nullptr && n == (Size(layers_) - 1) / 2) *phonetic = Tensor::CopyOf(x);
    const bool is_frozen =
        Every(LinearsOf(layer), [](const auto& each) { return each.second->gradient.rank() == 0; });
    if (tape != nullptr && (!is_frozen || !tape->layers.empty()))
      tape->layers.push_back(std::move(kept));
  }
  Tensor y = projector_.Forward(x);
  if (tape == nullptr) return y;
  tape->recordings = std::move(recordings);
  tape->x = std::move(x);
  return y;
}

void Encoder::Backward(const Tape& tape, const Tensor& dy) {
  const std::shared_ptr<const Distances> distances = DistancesWithin(tape.recordings);
  Tensor gradient;
  projector_.Backward(tape.x, dy, gradient);
  int n = Size(layers_);
  for (auto kept = tape.layers.rbegin(); kept != tape.layers.rend(); ++kept) {
    ThrowIfCancelled();
    Layer& layer = layers_[--n];
    const Tensor d_normed = std::exchange(gradient, Tensor::Zeros(dy.rows(), kept->x.cols()));
    layer.norm.Backward(kept->x, d_normed, gradient);
    FeedBackward(layer.second, kept->second, gradient);
    ConvolveBackward(layer.convolution, tape.recordings, kept->convolution, gradient);
    AttendBackward(layer.attention, (*distances)[n], tape.recordings, kept->attention, gradient);
    FeedBackward(layer.first, kept->first, gradient);
  }
}

}  // namespace meant::parakeet
