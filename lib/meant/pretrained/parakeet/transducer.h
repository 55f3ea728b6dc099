// The predictor and the joint of a token-and-duration transducer (Xu and others, 2023). At a frame,
// after some tokens, the joint tells which token or the blank comes next, and how many frames on.
#pragma once

#include <map>
#include <memory>
#include <vector>

#include "meant/pretrained/parakeet/config.h"
#include "meant/pretrained/weight_cache.h"

namespace meant::parakeet {

/// Copies share the weights. A label is a token's place among those that may be written.
struct Transducer {
  struct LstmLayer {
    nnet::Linear input, recurrent;
  };

  /// The others get no share of the probability, and cost no time.
  Transducer(const Config& config, const Checkpoint& checkpoint, const LayerReader& read,
             std::vector<int> writable_tokens, const LoadOptions& options);

  int blank() const { return Size(tokens); }

  /// Sorted.
  std::vector<int> tokens;
  int durations;
  /// By token, with the blank's last.
  std::shared_ptr<const nnet::Weights> embeddings;
  std::vector<LstmLayer> lstm;
  nnet::Linear projector;
  /// Its outputs are the labels, the blank, and then the durations.
  nnet::Linear head;
};

/// Sentences that share their beginnings, and the joint on them for one recording. The predictor
/// reads a node only when that is first needed.
class PrefixTree {
 public:
  static constexpr int kRoot = 0;

  struct Cell {
    int frame;
    int node;
  };

  /// Both must outlive it.
  PrefixTree(const Transducer& transducer, const StridedView& frames)
      : transducer_(transducer), frames_(frames) {}

  const Transducer& transducer() const { return transducer_; }
  int frames() const { return frames_.rows; }
  /// Made if it is new.
  int Child(int node, int label);
  std::vector<int> LabelsOf(int node) const;

  /// The joint's hidden layer, with a row for each cell.
  nnet::Tensor Hidden(const std::vector<Cell>& cells);
  /// From that, the head's outputs as log probabilities. Labels and durations have a softmax each.
  nnet::Tensor LogProbabilities(const nnet::Tensor& hidden) const;

 private:
  struct Node {
    int parent;
    int label;
    /// Once it is read: each LSTM layer's output and cell, and then the prediction.
    Matrix state{};
  };

  /// Their parents have been read.
  void Read(const std::vector<int>& nodes);

  const Transducer& transducer_;
  StridedView frames_;
  std::vector<Node> nodes_{{-1, -1}};
  std::map<std::pair<int, int>, int> children_;
};

}  // namespace meant::parakeet
