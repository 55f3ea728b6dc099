#include "meant/pretrained/whisper/network.h"

#include <algorithm>
#include <utility>

#include "meant/base/span.h"
#include "meant/nnet/kernels.h"

namespace meant::whisper {
namespace {

// A block's forward pass turns `x` into its output, and its backward pass turns `gradient` from
// that of the output into that of the input.

void Feed(const FeedForward& block, Tensor& x, FeedForward::Tape& tape) {
  tape.x = std::move(x);
  tape.hidden = block.widen.Forward(block.norm.Forward(tape.x));
  x = block.narrow.Forward(nnet::Gelu(tape.hidden), &tape.x);
}

void FeedBackward(FeedForward& block, const FeedForward::Tape& tape, Tensor& gradient) {
  Tensor d_hidden, d_normed;
  block.narrow.Backward(nnet::Gelu(tape.hidden), gradient, d_hidden);
  nnet::GeluBackward(tape.hidden, d_hidden);
  block.widen.Backward(block.norm.Forward(tape.x), d_hidden, d_normed);
  block.norm.Backward(tape.x, d_normed, gradient);
}

/// `mix` is given the normalised input and the queries, and does the attending.
template <typename Mix>
void Attend(const Attention& block, Tensor& x, Attention::Tape& tape, const Mix& mix) {
  tape.x = std::move(x);
  const Tensor normed = block.norm.Forward(tape.x);
  tape.mixed = mix(normed, block.query.Forward(normed));
  x = block.out.Forward(tape.mixed, &tape.x);
}

/// Where keys and values came from, if not from the block's own input, and its gradient so far.
struct Source {
  const Tensor& values;
  Tensor& gradient;
};

template <typename MixBackward>
void AttendBackward(Attention& block, const Attention::Tape& tape, Tensor& gradient,
                    const MixBackward& mix_backward, const Source* other = nullptr) {
  Tensor d_mixed, d_normed;
  block.out.Backward(tape.mixed, gradient, d_mixed);
  const nnet::AttentionInputs d = mix_backward(d_mixed);
  const Tensor normed = block.norm.Forward(tape.x);
  const Source source = other != nullptr ? *other : Source{normed, d_normed};
  block.query.Backward(normed, d.queries, d_normed);
  block.key.Backward(source.values, d.keys, source.gradient);
  block.value.Backward(source.values, d.values, source.gradient);
  block.norm.Backward(tape.x, d_normed, gradient);
}

nnet::KvCache CacheKeysAndValues(const Attention& block, const Tensor& source, int heads,
                                 const Window& window, nnet::AttentionInputs& inputs) {
  inputs.keys = block.key.Forward(source);
  inputs.values = block.value.Forward(source);
  return {inputs.keys, inputs.values, heads, window.bias};
}

Encoder::LayerTape Run(const Encoder::Layer& layer, int heads, const Window& window, Tensor& x) {
  Encoder::LayerTape kept;
  Attend(layer.self, x, kept.self, [&](const Tensor& normed, Tensor queries) {
    kept.cache = CacheKeysAndValues(layer.self, normed, heads, window, kept.self.inputs);
    return kept.cache.Attend(kept.self.inputs.queries = std::move(queries));
  });
  Feed(layer.feed, x, kept.feed);
  return kept;
}

/// Where a layer keeps its results: on the tape, or with none, in `scratch` until the next layer.
Decoder::LayerTape& PlaceFor(int layer, Decoder::Tape* tape, Decoder::LayerTape& scratch) {
  if (tape == nullptr) return scratch;
  if (layer == Size(tape->layers)) tape->layers.emplace_back();
  return tape->layers[layer];
}

template <typename Tape>
Tensor Finish(const nnet::LayerNorm& norm, Tensor x, Tape* tape) {
  Tensor y = norm.Forward(x);
  if (tape != nullptr) tape->x = std::move(x);
  return y;
}

Tensor FinishBackward(const nnet::LayerNorm& norm, const Tensor& x, const Tensor& dy) {
  Tensor dx = Tensor::Zeros(x.rows(), x.cols());
  norm.Backward(x, dy, dx);
  return dx;
}

}  // namespace

Tensor Encoder::Forward(const Matrix& mel, const Window& window, Tape* tape,
                        Tensor* phonetic) const {
  const Tensor frames = nnet::Gelu(second.Forward(nnet::Gelu(first.Forward(mel))));
  Tensor x(Size(window.places), frames.cols());
  for (int row = 0; row < x.rows(); ++row) {
    std::copy_n(frames.Row(std::min(row, window.kept)), x.cols(), x.Row(row));
    nnet::AddScaled(positions->Row(window.places[row]), 1, x.cols(), x.Row(row));
  }
  // A LayerTape is as large as twelve inputs.
  const double layer_bytes = 12.0 * sizeof(float) * Size(x);
  for (int i = 0; i < Size(layers); ++i) {
    const bool fits = tape != nullptr && (Size(layers) - i) * layer_bytes <= tape->budget;
    LayerTape kept = Run(layers[i], heads, window, x);
    if (phonetic != nullptr && i == Size(layers) * 3 / 4) *phonetic = Tensor::CopyOf(x);
    if (fits)
      tape->layers.push_back(std::move(kept));
    else if (tape != nullptr)
      tape->inputs.push_back(std::move(kept.self.x));
  }
  return Finish(norm, std::move(x), tape);
}

void Encoder::Backward(Tape tape, const Window& window, const Tensor& dy) {
  Tensor gradient = FinishBackward(norm, tape.x, dy);
  for (int i = Size(layers) - 1; i >= 0; --i, tape.layers.pop_back()) {
    if (tape.layers.empty()) tape.layers.push_back(Run(layers[i], heads, window, tape.inputs[i]));
    const LayerTape& kept = tape.layers.back();
    FeedBackward(layers[i].feed, kept.feed, gradient);
    AttendBackward(layers[i].self, kept.self, gradient, [&](const Tensor& d_mixed) {
      return kept.cache.AttendBackward(kept.self.inputs, d_mixed);
    });
  }
}

int TokenTree::Add(int token, int parent) {
  tokens.push_back(token);
  parents.push_back(parent);
  depths.push_back(parent == kNoParent ? 0 : depths[parent] + 1);
  return size() - 1;
}

int TokenTree::Add(const std::vector<int>& chain, int parent) {
  for (const int token : chain) parent = Add(token, parent);
  return parent;
}

CrossCache Decoder::CacheEncoded(const Tensor& encoded, const Window& window, Tape* tape) const {
  CrossCache cross;
  LayerTape scratch;
  for (int i = 0; i < Size(layers); ++i) {
    cross.push_back(CacheKeysAndValues(layers[i].cross, encoded, heads, window,
                                       PlaceFor(i, tape, scratch).cross.inputs));
  }
  return cross;
}

Tensor Decoder::Forward(TokenTree& tree, const CrossCache& cross, Tape* tape) const {
  Tensor x(tree.size() - tree.read, positions->cols());
  for (int row = 0; row < x.rows(); ++row, ++tree.read) {
    embeddings->CopyRow(tree.tokens[tree.read], x.Row(row));
    nnet::AddScaled(positions->Row(tree.depths[tree.read]), 1, x.cols(), x.Row(row));
  }
  tree.cache.resize(layers.size());
  LayerTape scratch;
  for (int i = 0; i < Size(layers); ++i) {
    LayerTape& kept = PlaceFor(i, tape, scratch);
    Attend(layers[i].self, x, kept.self, [&](const Tensor& normed, Tensor queries) {
      nnet::AttentionInputs& cache = tree.cache[i];
      cache.queries = std::move(queries);
      cache.keys.Append(layers[i].self.key.Forward(normed));
      cache.values.Append(layers[i].self.value.Forward(normed));
      return nnet::AttendToAncestors(cache, tree.parents, heads);
    });
    Attend(layers[i].cross, x, kept.cross, [&](const Tensor& /*normed*/, Tensor queries) {
      return cross[i].Attend(kept.cross.inputs.queries = std::move(queries));
    });
    Feed(layers[i].feed, x, kept.feed);
  }
  return Finish(norm, std::move(x), tape);
}

Tensor Decoder::Backward(const Tape& tape, const TokenTree& tree, const CrossCache& cross,
                         const Tensor& encoded, const Tensor& dy) {
  Tensor gradient = FinishBackward(norm, tape.x, dy), d_encoded;
  const Source source{encoded, d_encoded};
  for (int i = Size(layers) - 1; i >= 0; --i) {
    const LayerTape& kept = tape.layers[i];
    const auto across = [&](const Tensor& d_mixed) {
      return cross[i].AttendBackward(kept.cross.inputs, d_mixed);
    };
    FeedBackward(layers[i].feed, kept.feed, gradient);
    AttendBackward(layers[i].cross, kept.cross, gradient, across, &source);
    AttendBackward(layers[i].self, kept.self, gradient, [&](const Tensor& d_mixed) {
      return nnet::AttendToAncestorsBackward(tree.cache[i], tree.parents, heads, d_mixed);
    });
  }
  return d_encoded;
}

}  // namespace meant::whisper
