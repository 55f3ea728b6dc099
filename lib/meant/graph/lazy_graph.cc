#include "meant/graph/lazy_graph.h"

#include <algorithm>
#include <utility>

namespace meant {

LazyGraph::Slot& LazyGraph::SlotFor(Key key) const {
  const std::size_t mask = slots_.size() - 1;
  std::size_t index = ((key ^ (key >> 29)) * 0x9e3779b97f4a7c15) >> 32;
  while (slots_[index & mask].state >= 0 && slots_[index & mask].key != key) ++index;
  return slots_[index & mask];
}

StateId LazyGraph::Find(Key key) const {
  Slot& slot = SlotFor(key);
  if (slot.state >= 0) return slot.state;
  const StateId state = num_states();
  slot = {key, state};
  states_.push_back({key});
  if (2 * states_.size() > slots_.size()) {
    for (const Slot& old : std::exchange(slots_, std::vector<Slot>(2 * slots_.size()))) {
      if (old.state >= 0) SlotFor(old.key) = old;
    }
  }
  return state;
}

StateId LazyGraph::AddState(Key key, const std::vector<Arc>& arcs) const {
  states_.push_back({key});
  Store(num_states() - 1, arcs);
  return num_states() - 1;
}

void LazyGraph::Fill(StateId state) const {
  expanded_.clear();
  Expand(states_[state].key, expanded_);
  Store(state, expanded_);
}

void LazyGraph::Store(StateId state, const std::vector<Arc>& arcs) const {
  constexpr std::size_t kChunkArcs = 4096;
  if (chunks_.empty() || chunks_.back().size() + arcs.size() > chunks_.back().capacity()) {
    chunks_.emplace_back().reserve(std::max(kChunkArcs, arcs.size()));
  }
  std::vector<Arc>& chunk = chunks_.back();
  states_[state] = {states_[state].key, chunk.data() + chunk.size(), Size(arcs), num_arcs_};
  chunk.insert(chunk.end(), arcs.begin(), arcs.end());
  num_arcs_ += Size(arcs);
}

}  // namespace meant
