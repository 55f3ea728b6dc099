// An HMM carried over several frames at once. A large graph holds thousands of copies of each HMM,
// and all of them can share that work.
#pragma once

#include <array>
#include <vector>

#include "meant/graph/hmm_graph.h"
#include "meant/search/frame_scorer.h"

namespace meant {

/// The costs of the best ways through an HMM over some frames.
struct HmmStep {
  /// Stands beside the states for a path that enters at the first of those frames.
  static constexpr int kEntry = kHmmStates;

  /// By the state in which a way ends, then by that in which it began.
  std::array<std::array<float, kHmmStates + 1>, kHmmStates> costs;
  float least_entry_cost;
  /// Of leaving the last state afterwards.
  float exit_cost;
};

/// The steps of a graph's HMMs over the current frames, each worked out when it is first needed.
class HmmSteps {
 public:
  /// `graph` must outlive it.
  HmmSteps(const HmmSet& hmms, const HmmGraph& graph);

  /// Makes current the `count` frames from `first`. `costs` must last until the next call.
  void MoveTo(FrameCosts& costs, int first, int count);

  /// `label` must have been in the graph at the last MoveTo.
  const HmmStep& operator[](Label label) {
    Known& known = known_[label];
    if (known.move != move_) known = {WorkOut(label), move_};
    return known.step;
  }

 private:
  struct Transition {
    float stay;
    float leave;
  };
  struct Known {
    HmmStep step{};
    unsigned move = 0;
  };

  HmmStep WorkOut(Label label);

  const HmmGraph& graph_;
  std::vector<Transition> transitions_;
  std::vector<Known> known_;
  unsigned move_ = 0;
  FrameCosts* costs_ = nullptr;
  int first_ = 0;
  int count_ = 0;
};

}  // namespace meant
