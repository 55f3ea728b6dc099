#pragma once

#include <vector>

#include "meant/pretrained/parakeet/transducer.h"

namespace meant::parakeet {

/// The sum over all the ways in which some sentences can account for the frames, ending on a blank
/// that lands on the last one's edge, as the TDT loss has it. Shared beginnings are summed once.
class TdtLattice {
 public:
  /// A label on a sentence's likeliest path.
  struct Emission {
    int frame;
    int duration;
    float log_probability;
  };

  /// After each label, only the frames are tried that are within `beam` nats of the likeliest one
  /// at which it ends. With an infinite beam the sums are exact. `tree` must outlive the lattice.
  TdtLattice(PrefixTree& tree, const std::vector<std::vector<int>>& sentences, float beam);

  double LogProbability(int sentence) const { return rows_[ends_[sentence]].forward.back(); }
  std::vector<Emission> BestPath(int sentence) const;
  /// Adds `weight` times the gradient of minus a sentence's log probability to `d_frames`, which
  /// has the shape of the tree's. `head` is the transducer's.
  void AddGradient(int sentence, float weight, nnet::Linear& head, float* d_frames) const;

 private:
  /// The last step of the likeliest path to a frame.
  struct Step {
    float log_probability;
    int from = 0;
    bool is_label = false;
  };
  /// One node of the tree, at every frame.
  struct Row {
    int node;
    int parent;
    int label;
    std::vector<int> children{};
    bool is_end = false;
    /// Of being at each frame, and at the end.
    std::vector<float> forward{};
    std::vector<Step> best{};
    /// At each frame: of this label, after the parent; of the blank; and of each duration. Frames
    /// that were not tried have minus infinity.
    std::vector<float> of_label{};
    std::vector<float> of_blank{};
    Matrix of_duration{};
  };

  int AddRow(int node, int parent, int label);
  /// The rows of one depth, whose parents are done.
  void Advance(const std::vector<int>& rows, float beam);
  void Leave(int row, int frame, const float* scores);

  PrefixTree& tree_;
  std::vector<Row> rows_;
  std::vector<int> ends_;
};

}  // namespace meant::parakeet
