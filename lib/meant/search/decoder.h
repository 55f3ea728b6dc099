#pragma once

#include <algorithm>
#include <array>
#include <deque>
#include <vector>

#include "meant/graph/hmm_graph.h"
#include "meant/search/frame_scorer.h"
#include "meant/search/hmm_steps.h"
#include "meant/search/path.h"
#include "meant/search/trace.h"

namespace meant {

struct SearchOptions {
  Weights weights;
  /// In the units of graph costs, as is `lattice_beam`.
  float beam = 13;
  /// The beam narrows to keep about this many HMMs.
  int max_active = 3000;
  /// Zero keeps the best path alone, which is quicker.
  float lattice_beam = 0;
  /// Phones may begin only at every so many frames. That divides the work of the search, for a
  /// small error in the boundaries.
  int boundary_step = 1;
};

/// For a phone loop, whose grammar is far weaker than one of words.
constexpr SearchOptions kPhoneLoopSearch{{1.0F / 7, 0}, 11, 1200, 0};

struct SearchResult {
  /// Of paths with the same phones, it keeps at least the best timing of each pair of phones.
  Lattice lattice;
  /// If not, no path inside the beam reached a final state, and these are the best that stop short.
  bool complete = false;
  /// For each node of the lattice, a number that is the same for the same state of the search.
  std::vector<StateId> states;
};

/// A Viterbi beam search through any graph that reads phones and has no ε-cycle.
/// A decoder belongs to one thread. Reuse it: it keeps what it has expanded of the graph.
class Decoder {
 public:
  /// Both must outlive the decoder.
  Decoder(const HmmSet& hmms, const Graph& phone_graph);

  void Begin(const SearchOptions& options);
  /// Takes the next frames. Phones begin only at the first of them, and end only after the last.
  void Step(FrameCosts& costs, int num_frames = 1);
  SearchResult End();

  /// All three, for a whole recording.
  SearchResult Decode(FrameScorer& scorer, const SearchOptions& options);

  /// A measure of the memory that the expanded graph holds.
  int num_expanded_arcs() const { return graph_.num_arcs(); }

 private:
  /// An HMM arc in which paths are under way: the best one in each state, and the node it left.
  struct Active {
    std::array<float, kHmmStates> costs;
    std::array<int, kHmmStates> origins;
    Label label;
    int arc_number;
    const Arc* arc;

    float Best() const { return std::min(costs[0], std::min(costs[1], costs[2])); }
  };

  float Weigh(const Arc& arc) const {
    return graph_scale_ * arc.cost + (arc.output == kEpsilon ? 0 : word_cost_);
  }
  bool keeps_links() const { return options_.lattice_beam > 0; }

  float Advance();
  float Enter(float best);
  float Width(float best);
  void PruneAndLeave(float best);
  void FollowEpsilons();
  int Arrive(int from, const Arc& arc, float cost);
  void Link(int from, int to, const Arc& arc, float arrival_cost);
  int JoinEnds(bool& complete);

  HmmGraph graph_;
  HmmSteps steps_;

  SearchOptions options_;
  // Costs are kept in acoustic units, which saves a product for each state and frame.
  float graph_scale_ = 1;
  float word_cost_ = 0;
  float width_ = 0;
  int frame_ = 0;

  std::vector<Active> active_;
  /// Index into `active_` by arc number, or -1.
  std::vector<int> active_of_arc_;
  /// The latest node of each state. It is this frame's if it is at least `first_node_`.
  std::vector<int> node_of_state_;
  int first_node_ = 0;
  std::vector<int> leaving_;
  std::vector<int> unsettled_;
  /// This frame's nodes that have ε-arcs.
  std::vector<int> with_epsilons_;
  Trace trace_;
  std::deque<Arc> final_arcs_;
};

}  // namespace meant
