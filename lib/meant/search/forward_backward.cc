#include "meant/search/forward_backward.h"

#include <algorithm>
#include <cmath>
#include <utility>

#include "meant/graph/hmm_graph.h"

namespace meant {
namespace {

constexpr double kLeastPosterior = 1e-4;

/// HMM states joined by probabilities, with no ε-arcs.
struct StateNetwork {
  struct Edge {
    int to;
    double probability;
  };
  struct State {
    int pdf = 0;
    double stay = 0;
    std::vector<Edge> edges;
    double end = 0;
  };

  /// Stands before the first frame.
  State start;
  std::vector<State> states;
};

void Connect(const HmmGraph& graph, StateId state, double probability, StateNetwork::State& from) {
  from.end += probability * std::exp(-graph.FinalCost(state));
  const Span<const Arc> arcs = graph.Arcs(state);
  for (int i = 0; i < Size(arcs); ++i) {
    const double taken = probability * std::exp(-arcs[i].cost);
    if (arcs[i].input == kEpsilon) {
      Connect(graph, arcs[i].next, taken, from);
    } else {
      from.edges.push_back({(graph.FirstArcNumber(state) + i) * kHmmStates, taken});
    }
  }
}

StateNetwork Unfold(const HmmSet& hmms, const Graph& phone_graph) {
  const HmmGraph graph(hmms, phone_graph);
  StateNetwork network;
  Connect(graph, graph.Start(), 1, network.start);
  for (StateId state = 0; state < graph.num_states(); ++state) graph.Arcs(state);
  network.states.resize(static_cast<std::size_t>(graph.num_arcs()) * kHmmStates);
  for (StateId state = 0; state < graph.num_states(); ++state) {
    int index = graph.FirstArcNumber(state) * kHmmStates;
    for (const Arc& arc : graph.Arcs(state)) {
      for (int k = 0; k < kHmmStates; ++k, ++index) {
        if (arc.input == kEpsilon) continue;
        StateNetwork::State& node = network.states[index];
        node.pdf = graph.hmm(arc.input).pdfs[k];
        node.stay = hmms.stay_probabilities[node.pdf];
        if (k + 1 < kHmmStates) {
          node.edges.push_back({index + 1, 1 - node.stay});
        } else {
          Connect(graph, arc.next, 1 - node.stay, node);
        }
      }
    }
  }
  return network;
}

/// A state at one frame. `forward` is relative to the frame's best, and is `prior` times the
/// frame's likelihood on that same scale.
struct Cell {
  int state;
  double prior;
  double forward;
};

struct Trellis {
  std::vector<std::vector<Cell>> frames;
  double log_scale = 0;
};

Trellis Forward(const StateNetwork& network, FrameScorer& scorer, double beam) {
  FrameCosts costs(scorer);
  Trellis trellis;
  std::vector<double> priors(network.states.size());
  std::vector<int> reached;
  const auto reach = [&](int state, double probability) {
    if (probability == 0) return;
    if (priors[state] == 0) reached.push_back(state);
    priors[state] += probability;
  };
  for (const auto& [to, probability] : network.start.edges) reach(to, probability);
  for (int frame = 0; frame < scorer.num_frames(); ++frame) {
    std::vector<Cell> cells;
    double most = -kInfiniteCost;
    for (const int state : reached) {
      const double prior = std::exchange(priors[state], 0);
      cells.push_back({state, prior, std::log(prior) - costs(frame, network.states[state].pdf)});
      most = std::max(most, cells.back().forward);
    }
    reached.clear();
    trellis.log_scale += most;
    std::vector<Cell>& kept = trellis.frames.emplace_back();
    for (const Cell& cell : cells) {
      if (cell.forward < most - beam) continue;
      const double forward = std::exp(cell.forward - most);
      kept.push_back({cell.state, cell.prior, forward});
      const StateNetwork::State& state = network.states[cell.state];
      reach(cell.state, forward * state.stay);
      for (const auto& [to, probability] : state.edges) reach(to, forward * probability);
    }
  }
  return trellis;
}

/// Hands each cell's posterior back to the cells that fed its prior, which needs no more scores.
std::vector<Occupancy> Backward(const StateNetwork& network, const Trellis& trellis, double total) {
  std::vector<Occupancy> occupancies;
  std::vector<double> posterior_per_prior(network.states.size());
  std::vector<double> posteriors;
  const int last = Size(trellis.frames) - 1;
  for (int frame = last; frame >= 0; --frame) {
    const std::vector<Cell>& cells = trellis.frames[frame];
    posteriors.clear();
    for (const Cell& cell : cells) {
      const StateNetwork::State& state = network.states[cell.state];
      double onward = frame == last ? state.end / total : 0;
      for (const auto& [to, probability] : state.edges) {
        onward += probability * posterior_per_prior[to];
      }
      posteriors.push_back(cell.forward * (onward + state.stay * posterior_per_prior[cell.state]));
      if (posteriors.back() < kLeastPosterior) continue;
      occupancies.push_back({frame, state.pdf, static_cast<float>(posteriors.back()),
                             static_cast<float>(cell.forward * onward)});
    }
    if (frame < last) {
      for (const Cell& cell : trellis.frames[frame + 1]) posterior_per_prior[cell.state] = 0;
    }
    for (int i = 0; i < Size(cells); ++i) {
      posterior_per_prior[cells[i].state] = posteriors[i] / cells[i].prior;
    }
  }
  std::reverse(occupancies.begin(), occupancies.end());
  return occupancies;
}

}  // namespace

std::optional<StatePosteriors> ForwardBackward(const HmmSet& hmms, const Graph& phone_graph,
                                               FrameScorer& scorer) {
  if (scorer.num_frames() == 0) return std::nullopt;
  const StateNetwork network = Unfold(hmms, phone_graph);
  // A double holds no ratio much beyond e^700.
  for (const double beam : {160.0, 650.0}) {
    const Trellis trellis = Forward(network, scorer, beam);
    double total = 0;
    for (const Cell& cell : trellis.frames.back()) {
      total += cell.forward * network.states[cell.state].end;
    }
    if (total > 0) {
      return StatePosteriors{Backward(network, trellis, total),
                             trellis.log_scale + std::log(total)};
    }
  }
  return std::nullopt;
}

}  // namespace meant
