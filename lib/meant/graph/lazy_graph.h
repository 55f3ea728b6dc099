#pragma once

#include <cstdint>
#include <vector>

#include "meant/graph/graph.h"

namespace meant {

/// A graph whose states are named by 64-bit keys and expanded when the search first reaches them.
/// The order of a state's arcs never depends on what was expanded before, so no result does.
class LazyGraph : public Graph {
 public:
  StateId Start() const final { return Find(StartKey()); }
  float FinalCost(StateId state) const final { return FinalCostOf(states_[state].key); }
  Span<const Arc> Arcs(StateId state) const final {
    if (states_[state].first_arc < 0) Fill(state);
    return {states_[state].arcs, static_cast<std::size_t>(states_[state].num_arcs)};
  }
  /// Arcs are numbered densely too. The state's arcs must have been asked for.
  int FirstArcNumber(StateId state) const { return states_[state].first_arc; }
  int num_states() const { return Size(states_); }
  int num_arcs() const { return num_arcs_; }

 protected:
  using Key = std::uint64_t;

  virtual Key StartKey() const = 0;
  virtual float FinalCostOf(Key key) const = 0;
  /// Appends the arcs that leave a state.
  virtual void Expand(Key key, std::vector<Arc>& arcs) const = 0;

  /// The state of that name, which is added if it is new.
  StateId Find(Key key) const;
  /// Adds a state that has no name and is never looked up. FinalCostOf will see `key`.
  StateId AddState(Key key, const std::vector<Arc>& arcs) const;

 private:
  struct State {
    Key key;
    const Arc* arcs = nullptr;
    int num_arcs = 0;
    int first_arc = -1;
  };
  struct Slot {
    Key key = 0;
    StateId state = -1;
  };

  void Fill(StateId state) const;
  void Store(StateId state, const std::vector<Arc>& arcs) const;
  Slot& SlotFor(Key key) const;

  // All of it is a cache, hence mutable.
  mutable std::vector<State> states_;
  /// Open addressing, at most half full.
  mutable std::vector<Slot> slots_{256};
  /// A chunk never grows past its capacity, so its arcs never move.
  mutable std::vector<std::vector<Arc>> chunks_;
  mutable std::vector<Arc> expanded_;
  mutable int num_arcs_ = 0;
};

}  // namespace meant
