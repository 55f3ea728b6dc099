// Whisper's network, forward and backward. A forward pass that is given a tape leaves on it what
// the backward pass needs and cannot cheaply make again.
#pragma once

#include <memory>
#include <vector>

#include "meant/base/matrix.h"
#include "meant/nnet/attention.h"
#include "meant/nnet/layers.h"
#include "meant/pretrained/whisper/window.h"

namespace meant::whisper {

using nnet::Tensor;

/// The two kinds of residual block. Each normalises its input, and adds its result to it.
struct Attention {
  struct Tape {
    Tensor x, mixed;
    nnet::AttentionInputs inputs;
  };
  nnet::LayerNorm norm;
  nnet::Linear query, key, value, out;
};

struct FeedForward {
  struct Tape {
    Tensor x, hidden;
  };
  nnet::LayerNorm norm;
  nnet::Linear widen, narrow;
};

struct Encoder {
  struct Layer {
    Attention self;
    FeedForward feed;
  };
  struct LayerTape {
    Attention::Tape self;
    nnet::KvCache cache;
    FeedForward::Tape feed;
  };
  struct Tape {
    /// Gradient checkpointing: the layers that do not fit in so many bytes keep only their inputs,
    /// and are run again. This holds 3 s of a large model, or 15 s of a small one.
    double budget = 4e8;
    std::vector<Tensor> inputs{};
    /// Of the layers above those.
    std::vector<LayerTape> layers{};
    Tensor x{};
  };

  /// A row for each frame of the window. `mel` has window.mel_frames rows. `phonetic` gets the
  /// states of the layer that tells words apart best, whoever says them.
  Tensor Forward(const Matrix& mel, const Window& window, Tape* tape = nullptr,
                 Tensor* phonetic = nullptr) const;
  void Backward(Tape tape, const Window& window, const Tensor& dy);

  nnet::Convolution first, second;
  std::shared_ptr<const Matrix> positions;
  int heads = 0;
  std::vector<Layer> layers;
  nnet::LayerNorm norm;
};

/// The encoder's output as each layer of the decoder attends to it.
using CrossCache = std::vector<nnet::KvCache>;

/// Sentences that share their beginnings, and the decoder's cache for them. A beam only adds nodes,
/// so nothing is copied or reordered when its members change.
struct TokenTree {
  static constexpr int kNoParent = -1;

  /// Returns the new node.
  int Add(int token, int parent);
  /// Adds each token under the one before it, and returns the last node.
  int Add(const std::vector<int>& chain, int parent);
  int size() const { return static_cast<int>(tokens.size()); }

  std::vector<int> tokens, parents, depths;
  /// The nodes that the decoder has read so far, and each layer's keys and values for them.
  int read = 0;
  std::vector<nnet::AttentionInputs> cache;
};

struct Decoder {
  struct Layer {
    Attention self, cross;
    FeedForward feed;
  };
  struct LayerTape {
    Attention::Tape self, cross;
    FeedForward::Tape feed;
  };
  struct Tape {
    std::vector<LayerTape> layers;
    Tensor x;
  };

  CrossCache CacheEncoded(const Tensor& encoded, const Window& window, Tape* tape = nullptr) const;
  /// Reads the nodes that were added since the last call, and returns a row for each. From that,
  /// `output` gives the logits of the token that follows.
  Tensor Forward(TokenTree& tree, const CrossCache& cross, Tape* tape = nullptr) const;
  /// For a tree that was read in one call. Returns the gradient with respect to `encoded`.
  Tensor Backward(const Tape& tape, const TokenTree& tree, const CrossCache& cross,
                  const Tensor& encoded, const Tensor& dy);

  std::shared_ptr<const nnet::Weights> embeddings;
  std::shared_ptr<const Matrix> positions;
  int heads = 0;
  std::vector<Layer> layers;
  nnet::LayerNorm norm;
  nnet::Linear output;
};

/// Copies share the pretrained weights, so a copy for each adapter costs little.
struct Network {
  Encoder encoder;
  Decoder decoder;
};

}  // namespace meant::whisper
