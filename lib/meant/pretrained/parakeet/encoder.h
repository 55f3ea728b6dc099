// The FastConformer, forward and backward. A forward pass that is given a tape leaves on it what
// the backward pass cannot cheaply compute again.
#pragma once

#include <memory>
#include <vector>

#include "meant/nnet/conformer_layers.h"
#include "meant/pretrained/parakeet/config.h"
#include "meant/pretrained/parakeet/subsampling.h"
#include "meant/pretrained/pretrained.h"

namespace meant::parakeet {

using nnet::Tensor;

/// The three kinds of residual block. Each normalises its input, and adds its result to it.
struct FeedForward {
  struct Tape {
    Tensor x, hidden;
  };
  nnet::LayerNorm norm;
  nnet::Linear widen, narrow;
};

struct SelfAttention {
  struct Tape {
    Tensor x, mixed;
    nnet::AttentionInputs inputs;
  };
  nnet::LayerNorm norm;
  nnet::Linear query, key, value, out, distance;
  nnet::RelativeAttention attention;
};

struct ConvolutionBlock {
  struct Tape {
    Tensor x, wide, filtered;
  };
  nnet::LayerNorm norm;
  nnet::Linear widen, out;
  /// With the batch norm's running statistics folded in. Adapting those would undo what is learnt.
  nnet::DepthwiseConvolution filter;
};

/// Copies share the pretrained weights.
class Encoder {
 public:
  struct LayerTape {
    FeedForward::Tape first, second;
    SelfAttention::Tape attention;
    ConvolutionBlock::Tape convolution;
    Tensor x;
  };
  struct Tape {
    nnet::RowRanges recordings;
    /// From the lowest layer that learns.
    std::vector<LayerTape> layers;
    Tensor x;
  };

  Encoder(const Config& config, const Checkpoint& checkpoint, const LayerReader& read);

  /// The frames of each recording in turn, as the joint takes them. `phonetic` gets the states of
  /// the middle layer, which tell words apart best and move little as an adapter learns.
  Tensor Forward(const std::vector<Matrix>& mels, Tape* tape = nullptr,
                 Tensor* phonetic = nullptr) const;
  void Backward(const Tape& tape, const Tensor& dy);
  Pretrained::Linears linears();

 private:
  struct Layer {
    FeedForward first;
    SelfAttention attention;
    ConvolutionBlock convolution;
    FeedForward second;
    nnet::LayerNorm norm;
  };
  /// For each layer, as nnet::RelativeAttention takes them.
  using Distances = std::vector<Tensor>;

  /// They do not depend on the audio, so the longest so far are kept.
  std::shared_ptr<const Distances> DistancesWithin(const nnet::RowRanges& recordings) const;

  std::shared_ptr<const Subsampling> subsampling_;
  float input_scale_;
  std::vector<Layer> layers_;
  nnet::Linear projector_;
  std::shared_ptr<std::shared_ptr<const Distances>> distances_;
};

}  // namespace meant::parakeet
