#include "meant/search/decoder.h"

#include "meant/base/parallel.h"

namespace meant {
namespace {

/// Keeps the cheaper of two paths. It uses a mask, since a branch here is a coin toss.
inline void Improve(float rival, int rivals_origin, float& cost, int& origin) {
  origin ^= -static_cast<int>(rival < cost) & (origin ^ rivals_origin);
  cost = std::min(cost, rival);
}

}  // namespace

Decoder::Decoder(const HmmSet& hmms, const Graph& phone_graph)
    : graph_(hmms, phone_graph), steps_(hmms, graph_) {}

SearchResult Decoder::Decode(FrameScorer& scorer, const SearchOptions& options) {
  FrameCosts costs(scorer);
  Begin(options);
  while (frame_ < scorer.num_frames()) {
    ThrowIfCancelled();
    Step(costs, std::min(options.boundary_step, scorer.num_frames() - frame_));
  }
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

void Decoder::Step(FrameCosts& costs, int num_frames) {
  steps_.MoveTo(costs, frame_, num_frames);
  // The beam widens gradually, or each narrow step would be followed by a flood of new HMMs.
  constexpr float kWidening = 1.05F;
  for (int i = 0; i < num_frames; ++i) width_ = kWidening * width_ + 1;
  width_ = std::min(width_, graph_scale_ * options_.beam);
  float best = Enter(Advance());
  if (best == kInfiniteCost) best = 0;  // No path is left.
  width_ = Width(best);
  frame_ += num_frames;
  trace_.offsets.resize(frame_ + 1, trace_.offsets.back() + best);
  first_node_ = Size(trace_.nodes);
  PruneAndLeave(best);
  FollowEpsilons();
}

/// Carries the paths inside every active HMM over the step. Returns the best cost.
float Decoder::Advance() {
  float best = kInfiniteCost;
  for (Active& hmm : active_) {
    const HmmStep& step = steps_[hmm.label];
#pragma GCC unroll 3
    for (int to = kHmmStates - 1; to >= 0; --to) {
      float cost = hmm.costs[to] + step.costs[to][to];
      int origin = hmm.origins[to];
#pragma GCC unroll 2
      for (int from = to - 1; from >= 0; --from) {
        Improve(hmm.costs[from] + step.costs[to][from], hmm.origins[from], cost, origin);
      }
      hmm.costs[to] = cost;
      hmm.origins[to] = origin;
    }
    best = std::min(best, hmm.Best());
  }
  return best;
}

/// Starts paths from the latest nodes into their HMMs.
float Decoder::Enter(float best) {
  active_of_arc_.resize(graph_.num_arcs(), -1);
  const float limit = width_ - std::min(0.0F, word_cost_);
  for (int origin = first_node_; origin < Size(trace_.nodes); ++origin) {
    const StateId state = trace_.nodes[origin].state;
    const float start = trace_.nodes[origin].cost;
    int arc_number = graph_.FirstArcNumber(state) - 1;
    for (const Arc& arc : graph_.Arcs(state)) {
      ++arc_number;
      if (arc.input == kEpsilon) continue;
      if (start + graph_scale_ * arc.cost > limit) break;
      const HmmStep& step = steps_[arc.input];
      const float entry = start + Weigh(arc);
      const float least = entry + step.least_entry_cost;
      if (least > best + width_) continue;
      best = std::min(best, least);
      int& index = active_of_arc_[arc_number];
      if (index < 0) {
        index = Size(active_);
        active_.push_back({{kInfiniteCost, kInfiniteCost, kInfiniteCost},
                           {-1, -1, -1},
                           arc.input,
                           arc_number,
                           &arc});
      }
      Active& hmm = active_[index];
#pragma GCC unroll 3
      for (int to = 0; to < kHmmStates; ++to) {
        Improve(entry + step.costs[to][HmmStep::kEntry], origin, hmm.costs[to], hmm.origins[to]);
      }
    }
  }
  return best;
}

/// How far above the best cost a path may lie: less than before if too many HMMs are active.
float Decoder::Width(float best) {
  if (Size(active_) <= options_.max_active || width_ == kInfiniteCost) return width_;
  constexpr int kBins = 128;
  std::array<int, kBins + 1> counts{};
  const float bins_per_cost = kBins / width_;
  for (const Active& hmm : active_) {
    ++counts[static_cast<int>(std::min((hmm.Best() - best) * bins_per_cost, float{kBins}))];
  }
  int bins = 0;
  for (int kept = 0; bins < kBins && kept < options_.max_active;) kept += counts[bins++];
  return static_cast<float>(bins) / bins_per_cost;
}

/// Takes `best` out of every cost, drops the HMMs outside the beam, and makes the new frame's nodes
/// from the paths in the last states of the others.
void Decoder::PruneAndLeave(float best) {
  // Without branches, which would be coin tosses.
  const float width = width_;
  int kept = 0;
  leaving_.resize(active_.size());
  int num_leaving = 0;
  for (const Active& hmm : active_) {
    const std::array costs{hmm.costs[0] - best, hmm.costs[1] - best, hmm.costs[2] - best};
    const int stays = static_cast<int>(std::min(costs[0], std::min(costs[1], costs[2])) <= width);
    active_of_arc_[hmm.arc_number] = kept | (stays - 1);
    Active& moved = active_[kept] = hmm;
    for (int state = 0; state < kHmmStates; ++state) moved.costs[state] = costs[state];
    leaving_[num_leaving] = kept;
    num_leaving += static_cast<int>(costs.back() < width);
    kept += stays;
  }
  active_.resize(kept);
  for (int i = 0; i < num_leaving; ++i) {
    const Active& hmm = active_[leaving_[i]];
    const float cost = hmm.costs.back() + steps_[hmm.label].exit_cost;
    if (cost >= width_) continue;
    const int node = Arrive(hmm.origins.back(), *hmm.arc, cost);
    if (keeps_links()) Link(hmm.origins.back(), node, *hmm.arc, cost);
  }
}

/// Returns this frame's node for the arc's next state, now holding the cheaper of its ways in.
inline int Decoder::Arrive(int from, const Arc& arc, float cost) {
  int& node = node_of_state_[arc.next];
  if (node < first_node_) {
    node = Size(trace_.nodes);
    trace_.nodes.push_back({arc.next, frame_, cost, from, &arc});
  } else if (cost < trace_.nodes[node].cost) {
    trace_.nodes[node] = {arc.next, frame_, cost, from, &arc};
  }
  return node;
}

inline void Decoder::Link(int from, int to, const Arc& arc, float arrival_cost) {
  if (arrival_cost > trace_.nodes[to].cost + graph_scale_ * options_.lattice_beam) return;
  const auto cost = static_cast<float>(trace_.offsets[trace_.nodes[to].frame] + arrival_cost -
                                       trace_.ForwardCost(from));
  trace_.links.push_back({from, to, &arc, cost, arc.input == kEpsilon ? 0 : cost - Weigh(arc)});
}

void Decoder::FollowEpsilons() {
  const auto for_each_arc = [&](int node, const auto& visit) {
    for (const Arc& arc : graph_.Arcs(trace_.nodes[node].state)) {
      if (arc.input != kEpsilon) break;
      const float cost = trace_.nodes[node].cost + Weigh(arc);
      if (cost < width_) visit(arc, cost);
    }
  };
  with_epsilons_.clear();
  for (int next = first_node_; next < Size(trace_.nodes); ++next) {
    const Span<const Arc> arcs = graph_.Arcs(trace_.nodes[next].state);
    if (Size(node_of_state_) < graph_.num_states()) {
      node_of_state_.resize(std::size_t{2} * graph_.num_states(), -1);
    }
    if (arcs.empty() || arcs[0].input != kEpsilon) continue;
    with_epsilons_.push_back(next);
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
  for (const int from : with_epsilons_) {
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
