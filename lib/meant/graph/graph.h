#pragma once

#include <cstdint>
#include <limits>
#include <tuple>
#include <vector>

#include "meant/base/binary.h"
#include "meant/base/buckets.h"

namespace meant {

using Label = int;
using StateId = int;
constexpr Label kEpsilon = 0;
constexpr float kInfiniteCost = std::numeric_limits<float>::infinity();

struct Arc {
  Label input;
  Label output;
  float cost;
  StateId next;

  /// For sorting and comparing: by input first.
  auto Fields() const { return std::tie(input, output, next, cost); }
  bool operator<(const Arc& other) const { return Fields() < other.Fields(); }
};

/// One key for two numbers, such as a state and a label.
constexpr std::uint64_t PairKey(int high, int low) {
  return static_cast<std::uint64_t>(high) << 32 | static_cast<std::uint32_t>(low);
}

/// A transducer in the tropical semiring, as the search sees it. States are numbered densely from
/// zero. A lazy graph numbers them as it meets them, and belongs to one thread.
class Graph {
 public:
  virtual ~Graph() = default;
  virtual StateId Start() const = 0;
  /// Infinite for a state that is not final.
  virtual float FinalCost(StateId state) const = 0;
  /// Valid for as long as the graph is.
  virtual Span<const Arc> Arcs(StateId state) const = 0;
};

/// A graph in flat arrays: immutable, and shared between threads. It starts at state 0.
class StaticGraph final : public Graph {
 public:
  /// One state, which accepts nothing.
  StaticGraph() = default;

  StateId Start() const override { return 0; }
  float FinalCost(StateId state) const override { return final_costs_[state]; }
  Span<const Arc> Arcs(StateId state) const override { return arcs_[state]; }
  /// Of all states.
  const std::vector<Arc>& arcs() const { return arcs_.items; }
  const std::vector<float>& final_costs() const { return final_costs_; }
  int num_states() const { return Size(final_costs_); }
  int num_arcs() const { return Size(arcs()); }

  void Write(BinaryWriter& out) const;
  /// Checks that every label is below its alphabet's size.
  static StaticGraph Read(BinaryReader& in, int num_inputs, int num_outputs);

 private:
  friend class GraphBuilder;

  Buckets<Arc> arcs_{{}, {}, 1};
  std::vector<float> final_costs_{kInfiniteCost};
};

/// Collects states and arcs in any order. State 0, the start, exists from the outset.
class GraphBuilder {
 public:
  GraphBuilder() = default;
  /// With a state for each of the costs.
  explicit GraphBuilder(std::vector<float> final_costs) : final_costs_(std::move(final_costs)) {}

  StateId AddState();
  void AddArc(StateId from, const Arc& arc);
  void SetFinal(StateId state, float cost) { final_costs_[state] = cost; }
  /// A state's arcs keep the order in which they were added.
  StaticGraph Build() const;

 private:
  std::vector<StateId> sources_;
  std::vector<Arc> arcs_;
  std::vector<float> final_costs_{kInfiniteCost};
};

}  // namespace meant
