// Slow and plain searches, which share no code with the library's.
#pragma once

#include <algorithm>
#include <array>
#include <cmath>
#include <functional>
#include <map>
#include <tuple>
#include <vector>

#include "meant/graph/graph.h"
#include "meant/graph/hmm_set.h"
#include "meant/search/path.h"

namespace meant::testing {

inline double StayCost(const HmmSet& hmms, int pdf) {
  return -std::log(double{hmms.stay_probabilities[pdf]});
}
inline double LeaveCost(const HmmSet& hmms, int pdf) {
  return -std::log(1.0 - hmms.stay_probabilities[pdf]);
}

/// Viterbi with no beam, over a network with an HMM for every arc between every two neighbours.
class ReferenceDecoder {
 public:
  ReferenceDecoder(const HmmSet& hmms, const StaticGraph& graph, const Weights& weights)
      : hmms_(hmms), graph_(graph), weights_(weights) {
    for (StateId state = 0; state < graph.num_states(); ++state) {
      for (const Arc& arc : graph.Arcs(state)) {
        if (arc.input != kEpsilon) AddHmms(arc);
      }
    }
    for (Phone first = kSilence; first < hmms.num_phones; ++first) {
      Connect(kStart, graph.Start(), kSilence, first, 0);
    }
    for (const auto& [key, first] : firsts_) {
      const auto [arc, left, right] = key;
      const int last = first + kHmmStates - 1;
      Connect(last, arc->next, arc->input, right,
              weights.acoustic_scale * LeaveCost(hmms, pdfs_[last]));
    }
  }

  /// Of the best complete path; infinite if there is none. `costs` has a row for each frame.
  double BestCost(const Matrix& costs, int boundary_step = 1) const {
    std::vector<double> best(pdfs_.size(), HUGE_VAL);
    best[kStart] = 0;
    for (int frame = 0; frame < costs.rows(); ++frame) {
      best = Follow(best, frame % boundary_step == 0);
      best[kEnd] = HUGE_VAL;
      for (int node = kEnd + 1; node < Size(best); ++node) {
        best[node] += double{weights_.acoustic_scale} * costs(frame, pdfs_[node]);
      }
    }
    return Follow(best, true)[kEnd];
  }

 private:
  static constexpr int kStart = 0;
  static constexpr int kEnd = 1;
  struct Edge {
    int from;
    int to;
    double cost;
    bool is_boundary = false;
  };

  void AddHmms(const Arc& arc) {
    for (Phone left = kSilence; left < hmms_.num_phones; ++left) {
      for (Phone right = kSilence; right < hmms_.num_phones; ++right) {
        const int first = firsts_[{&arc, left, right}] = Size(pdfs_);
        for (const int pdf : hmms_.Pdfs({left, arc.input, right})) {
          const int node = Size(pdfs_);
          pdfs_.push_back(pdf);
          edges_.push_back({node, node, weights_.acoustic_scale * StayCost(hmms_, pdf)});
          if (node + 1 == first + kHmmStates) break;
          edges_.push_back({node, node + 1, weights_.acoustic_scale * LeaveCost(hmms_, pdf)});
        }
      }
    }
  }

  /// Joins `from` to each HMM of the phone `next` that lies any ε-arcs beyond `state`.
  void Connect(int from, StateId state, Phone before, Phone next, double cost) {
    if (next == kSilence) edges_.push_back({from, kEnd, cost + graph_.FinalCost(state)});
    for (const Arc& arc : graph_.Arcs(state)) {
      const double total = cost + arc.cost + (arc.output == kEpsilon ? 0 : weights_.word_penalty);
      if (arc.input == kEpsilon) Connect(from, arc.next, before, next, total);
      if (arc.input != next) continue;
      for (Phone right = kSilence; right < hmms_.num_phones; ++right) {
        edges_.push_back({from, firsts_.at({&arc, before, right}), total, true});
      }
    }
  }

  std::vector<double> Follow(const std::vector<double>& before, bool at_boundary) const {
    std::vector<double> after(before.size(), HUGE_VAL);
    for (const auto& [from, to, cost, is_boundary] : edges_) {
      if (at_boundary || !is_boundary) after[to] = std::min(after[to], before[from] + cost);
    }
    return after;
  }

  const HmmSet& hmms_;
  const StaticGraph& graph_;
  Weights weights_;
  std::vector<int> pdfs_{-1, -1};
  std::vector<Edge> edges_;
  std::map<std::tuple<const Arc*, Phone, Phone>, int> firsts_;
};

/// A whole path through a graph.
struct GraphPath {
  std::vector<Phone> phones;
  std::vector<Word> words;
  double cost = 0;
};

/// Every whole path, as long as `may_read` allows each of its phones in turn.
inline std::vector<GraphPath> AllPaths(const Graph& graph,
                                       const std::function<bool(int index, Phone)>& may_read) {
  std::vector<GraphPath> paths;
  std::vector<std::pair<StateId, GraphPath>> open{{graph.Start(), {}}};
  while (!open.empty()) {
    const auto [state, path] = std::move(open.back());
    open.pop_back();
    if (graph.FinalCost(state) < kInfiniteCost) {
      paths.push_back({path.phones, path.words, path.cost + graph.FinalCost(state)});
    }
    for (const Arc& arc : graph.Arcs(state)) {
      if (arc.input != kEpsilon && !may_read(Size(path.phones), arc.input)) continue;
      GraphPath& longer = open.emplace_back(arc.next, path).second;
      if (arc.input != kEpsilon) longer.phones.push_back(arc.input);
      if (arc.output != kEpsilon) longer.words.push_back(arc.output);
      longer.cost += arc.cost;
    }
  }
  return paths;
}

/// The pdfs of all the states of a phone string, in order.
inline std::vector<int> StatesOf(const HmmSet& hmms, std::vector<Phone> phones) {
  phones.insert(phones.begin(), kSilence);
  phones.push_back(kSilence);
  std::vector<int> pdfs;
  for (int i = 1; i + 1 < Size(phones); ++i) {
    for (const int pdf : hmms.Pdfs({phones[i - 1], phones[i], phones[i + 1]})) pdfs.push_back(pdf);
  }
  return pdfs;
}

/// Calls `visit(lengths, cost)` for every way to share the frames from `start` to `end` among the
/// states.
template <typename Visit>
void ForEachTiming(const HmmSet& hmms, Span<const int> pdfs, const Matrix& costs, int start,
                   int end, const Visit& visit, const std::vector<int>& lengths = {},
                   double cost = 0) {
  if (lengths.size() == pdfs.size()) {
    if (start == end) visit(lengths, cost);
    return;
  }
  const int pdf = pdfs[lengths.size()];
  std::vector<int> longer = lengths;
  longer.push_back(0);
  cost += LeaveCost(hmms, pdf) - StayCost(hmms, pdf);
  for (int frame = start; frame < end; ++frame) {
    ++longer.back();
    cost += StayCost(hmms, pdf) + costs(frame, pdf);
    ForEachTiming(hmms, pdfs, costs, frame + 1, end, visit, longer, cost);
  }
}

}  // namespace meant::testing
