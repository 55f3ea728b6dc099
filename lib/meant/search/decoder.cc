#include "meant/search/decoder.h"

#include <cmath>

namespace meant {

Decoder::Decoder(const HmmSet& hmms, const Graph& phone_graph) : graph_(hmms, phone_graph) {
  for (const float stay : hmms.stay_probabilities) {
    transitions_.push_back({-std::log(stay), -std::log1p(-stay)});
  }
}

SearchResult Decoder::Decode(FrameScorer& scorer, const SearchOptions& options) {
  FrameCosts costs(scorer);
  Begin(options);
  for (int frame = 0; frame < scorer.num_frames(); ++frame) Step(costs);
  return End();
}

void Decoder::Begin(const SearchOptions& options) {
  options_ = options;
  graph_scale_ = 1 / options.weights.acoustic_scale;
  word_cost_ = graph_scale_ * options.weights.word_penalty;
  width_ = graph_scale_ * options.beam;
  frame_ = 0;
  for (const Active& hmm : active_) active_of_arc_[hmm.arc_number] = -1;
  active_.clear();
  for (const Trace::Node& node : trace_.nodes) {
    if (node.state >= 0) node_of_state_[node.state] = -1;
  }
  final_arcs_.clear();
  trace_.links.clear();
  trace_.offsets.assign(1, 0);
  trace_.nodes.assign(1, {graph_.Start(), 0, 0, -1, nullptr});
  first_node_ = 0;
  FollowEpsilons();
}

void Decoder::Step(FrameCosts& costs) {
  float best = Enter(costs, Advance(costs));
  if (best == kInfiniteCost) best = 0;  // No path is left.
  width_ = Width(best);
  ++frame_;
  trace_.offsets.push_back(trace_.offsets.back() + best);
  first_node_ = Size(trace_.nodes);
  Prune(best);
  if (frame_ % options_.boundary_step == 0) Leave();
}

/// Moves the paths inside every active HMM on by a frame. Returns the best cost.
float Decoder::Advance(FrameCosts& costs) {
  float best = kInfiniteCost;
  for (Active& hmm : active_) {
#pragma GCC unroll 3
    for (int state = kHmmStates - 1; state >= 0; --state) {
      float cost = hmm.costs[state] + transitions_[hmm.pdfs[state]].stay;
      if (state > 0) {
        const float moved = hmm.costs[state - 1] + transitions_[hmm.pdfs[state - 1]].leave;
        // A mask, since a branch here is a coin toss.
        const int mask = -static_cast<int>(moved < cost);
        hmm.origins[state] ^= mask & (hmm.origins[state] ^ hmm.origins[state - 1]);
        cost = std::min(cost, moved);
      }
      hmm.costs[state] = cost + costs(frame_, hmm.pdfs[state]);
    }
    best = std::min(best, hmm.Best());
  }
  return best;
}

/// Starts paths from this frame's nodes into the first states of their HMMs.
float Decoder::Enter(FrameCosts& costs, float best) {
  active_of_arc_.resize(graph_.num_arcs(), -1);
  const float limit = width_ - std::min(0.0F, word_cost_);
  for (int origin = first_node_; origin < Size(trace_.nodes); ++origin) {
    const Trace::Node& node = trace_.nodes[origin];
    int arc_number = graph_.FirstArcNumber(node.state) - 1;
    for (const Arc& arc : graph_.Arcs(node.state)) {
      ++arc_number;
      if (arc.input == kEpsilon) continue;
      if (node.cost + graph_scale_ * arc.cost > limit) break;
      const auto& pdfs = graph_.hmm(arc.input).pdfs;
      const float cost = node.cost + Weigh(arc) + costs(frame_, pdfs[0]);
      if (cost > best + width_) continue;
      best = std::min(best, cost);
      int& index = active_of_arc_[arc_number];
      if (index < 0) {
        index = Size(active_);
        active_.push_back(
            {{cost, kInfiniteCost, kInfiniteCost}, {origin, -1, -1}, pdfs, arc_number, &arc});
      } else if (cost < active_[index].costs[0]) {
        active_[index].costs[0] = cost;
        active_[index].origins[0] = origin;
      }
    }
  }
  return best;
}

/// How far above the best cost a path may lie: the beam, or less where too many HMMs are active.
float Decoder::Width(float best) {
  const float beam = graph_scale_ * options_.beam;
  // It widens gradually, or each narrow frame would be followed by a flood of new HMMs.
  constexpr float kWidening = 1.05F;
  const float widest = std::min(beam, kWidening * width_ + 1);
  if (Size(active_) <= options_.max_active || beam == kInfiniteCost) return widest;
  constexpr int kBins = 128;
  std::array<int, kBins + 1> counts{};
  const float bins_per_cost = kBins / widest;
  for (const Active& hmm : active_) {
    ++counts[static_cast<int>(std::min((hmm.Best() - best) * bins_per_cost, float{kBins}))];
  }
  int bins = 0;
  for (int kept = 0; bins < kBins && kept < options_.max_active;) kept += counts[bins++];
  return static_cast<float>(bins) / bins_per_cost;
}

/// Takes `best` out of every cost, and drops the HMMs outside the beam.
void Decoder::Prune(float best) {
  for (int index = 0; index < Size(active_);) {
    Active& hmm = active_[index];
    for (float& cost : hmm.costs) cost -= best;
    if (hmm.Best() <= width_) {
      ++index;
      continue;
    }
    active_of_arc_[active_.back().arc_number] = index;
    active_of_arc_[hmm.arc_number] = -1;
    hmm = active_.back();
    active_.pop_back();
  }
}

/// Makes this frame's nodes, from the paths in the last states of their HMMs.
void Decoder::Leave() {
  for (const Active& hmm : active_) {
    const float cost = hmm.costs.back() + transitions_[hmm.pdfs.back()].leave;
    if (cost >= width_) continue;
    const int node = Arrive(hmm.origins.back(), *hmm.arc, cost);
    if (keeps_links()) Link(hmm.origins.back(), node, *hmm.arc, cost);
  }
  FollowEpsilons();
}

/// Returns this frame's node for the arc's next state, now holding the cheaper of its ways in.
int Decoder::Arrive(int from, const Arc& arc, float cost) {
  int& node = node_of_state_[arc.next];
  if (node < first_node_) {
    node = Size(trace_.nodes);
    trace_.nodes.push_back({arc.next, frame_, cost, from, &arc});
  } else if (cost < trace_.nodes[node].cost) {
    trace_.nodes[node] = {arc.next, frame_, cost, from, &arc};
  }
  return node;
}

void Decoder::Link(int from, int to, const Arc& arc, float arrival_cost) {
  if (arrival_cost > trace_.nodes[to].cost + graph_scale_ * options_.lattice_beam) return;
  const auto cost = static_cast<float>(trace_.offsets[trace_.nodes[to].frame] + arrival_cost -
                                       trace_.ForwardCost(from));
  trace_.links.push_back({from, to, &arc, cost, arc.input == kEpsilon ? 0 : cost - Weigh(arc)});
}

void Decoder::FollowEpsilons() {
  const auto for_each_arc = [&](int node, const auto& visit) {
    const Span<const Arc> arcs = graph_.Arcs(trace_.nodes[node].state);
    if (Size(node_of_state_) < graph_.num_states()) {
      node_of_state_.resize(std::size_t{2} * graph_.num_states(), -1);
    }
    for (const Arc& arc : arcs) {
      if (arc.input != kEpsilon) break;
      const float cost = trace_.nodes[node].cost + Weigh(arc);
      if (cost < width_) visit(arc, cost);
    }
  };
  for (int next = first_node_; next < Size(trace_.nodes); ++next) {
    // A node that gets cheaper after its turn has to pass that on.
    for (unsettled_.assign(1, next); !unsettled_.empty();) {
      const int from = unsettled_.back();
      unsettled_.pop_back();
      for_each_arc(from, [&](const Arc& arc, float cost) {
        const int to = node_of_state_[arc.next];
        if (first_node_ <= to && to <= next && cost < trace_.nodes[to].cost) {
          unsettled_.push_back(to);
        }
        Arrive(from, arc, cost);
      });
    }
  }
  if (!keeps_links()) return;
  for (int from = first_node_; from < Size(trace_.nodes); ++from) {
    for_each_arc(
        from, [&](const Arc& arc, float cost) { Link(from, node_of_state_[arc.next], arc, cost); });
  }
}

/// Adds one last node, which the paths that end in a final state lead to; or, if there are none,
/// all the paths of the last frame that has any.
int Decoder::JoinEnds(bool& complete) {
  const int end = Size(trace_.nodes);
  const int last_frame = trace_.nodes.back().frame;
  int first = end;
  complete = false;
  while (first > 0 && trace_.nodes[first - 1].frame == last_frame) {
    --first;
    complete = complete || graph_.FinalCost(trace_.nodes[first].state) < kInfiniteCost;
  }
  trace_.nodes.push_back({-1, last_frame, kInfiniteCost, -1, nullptr});
  for (int from = first; from < end; ++from) {
    const float final_cost = complete ? graph_.FinalCost(trace_.nodes[from].state) : 0;
    if (final_cost == kInfiniteCost) continue;
    const Arc& arc = final_arcs_.emplace_back(Arc{kEpsilon, kEpsilon, final_cost, -1});
    const float cost = trace_.nodes[from].cost + Weigh(arc);
    if (cost < trace_.nodes[end].cost) trace_.nodes[end] = {-1, last_frame, cost, from, &arc};
    if (keeps_links()) Link(from, end, arc, cost);
  }
  complete = complete && last_frame == frame_;
  return end;
}

SearchResult Decoder::End() {
  if (frame_ % options_.boundary_step != 0) Leave();
  SearchResult result;
  const int end = JoinEnds(result.complete);
  if (!keeps_links()) {
    for (int node = end; node != 0; node = trace_.nodes[node].from) {
      Link(trace_.nodes[node].from, node, *trace_.nodes[node].arc, trace_.nodes[node].cost);
    }
    std::reverse(trace_.links.begin(), trace_.links.end());
  }
  result.lattice =
      ExtractLattice(trace_, graph_, end, graph_scale_ * options_.lattice_beam, result.states);
  return result;
}

}  // namespace meant
