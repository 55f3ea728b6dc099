#include "meant/graph/hmm_graph.h"

#include <algorithm>

#include "meant/graph/word_position.h"

namespace meant {
namespace {

// A triphone's HMM is known only once its right neighbour is, so the HMMs run one phone behind the
// phone graph. A state remembers the phone that is pending, and the one before it.
struct Context {
  StateId state;
  Phone left;
  Phone pending;
};

// States of no place in the phone graph.
constexpr StateId kEnd = -1;
constexpr StateId kFork = -2;

std::uint64_t ToKey(StateId state, Phone left = kSilence, Phone pending = kNoPhone) {
  // Silence sounds the same after anything.
  if (pending == kSilence) left = kSilence;
  return PairKey(state, left << 16 | pending);
}

Context FromKey(std::uint64_t key) {
  return {static_cast<StateId>(key >> 32), static_cast<Phone>(key >> 16 & 0xffff),
          static_cast<Phone>(key & 0xffff)};
}

// An insertion sort: stable, and quick on the few arcs of a state.
void SortForSearch(std::vector<Arc>& arcs) {
  const auto precedes = [](const Arc& a, const Arc& b) {
    return std::pair(a.input != kEpsilon, a.cost) < std::pair(b.input != kEpsilon, b.cost);
  };
  for (auto arc = arcs.begin(); arc != arcs.end(); ++arc) {
    std::rotate(std::upper_bound(arcs.begin(), arc, *arc, precedes), arc, arc + 1);
  }
}

}  // namespace

HmmGraph::HmmGraph(const HmmSet& hmms, const Graph& phone_graph)
    : hmms_(hmms),
      phone_graph_(phone_graph),
      labels_of_triphones_(static_cast<std::size_t>(hmms.num_phones) * hmms.num_phones) {}

HmmGraph::Key HmmGraph::StartKey() const { return ToKey(phone_graph_.Start()); }

float HmmGraph::FinalCostOf(Key key) const {
  const Context context = FromKey(key);
  if (context.state == kEnd) return 0;
  if (context.state == kFork || context.pending != kNoPhone) return kInfiniteCost;
  return phone_graph_.FinalCost(context.state);
}

void HmmGraph::Expand(Key key, std::vector<Arc>& arcs) const {
  const StateId state = FromKey(key).state;
  if (state == kEnd) return;
  if (hmms_.has_context()) {
    ExpandTriphones(key, arcs);
    SortForSearch(arcs);
    ShareEqualHmms(arcs);
  } else {
    ExpandMonophones(state, arcs);
    SortForSearch(arcs);
  }
}

void HmmGraph::ExpandMonophones(StateId state, std::vector<Arc>& arcs) const {
  for (const Arc& arc : phone_graph_.Arcs(state)) {
    const Phone phone = PhoneOf(arc.input, hmms_.num_phones);
    const Label label = phone == kNoPhone ? kEpsilon : LabelOf({kSilence, phone, kSilence});
    arcs.push_back({label, arc.output, arc.cost, Find(ToKey(arc.next))});
  }
}

void HmmGraph::ExpandTriphones(Key key, std::vector<Arc>& arcs) const {
  const auto [state, left, pending] = FromKey(key);
  if (pending == kSilence) {
    arcs.push_back({LabelOf({kSilence, kSilence, kSilence}), kEpsilon, 0, Find(ToKey(state))});
    return;
  }
  for (const Arc& arc : phone_graph_.Arcs(state)) {
    const Phone phone = PhoneOf(arc.input, hmms_.num_phones);
    if (phone == kNoPhone) {
      arcs.push_back({kEpsilon, arc.output, arc.cost, Find(ToKey(arc.next, left, pending))});
    } else if (pending == kNoPhone) {
      arcs.push_back({kEpsilon, arc.output, arc.cost, Find(ToKey(arc.next, left, phone))});
    } else {
      arcs.push_back({LabelOf({left, pending, phone}), arc.output, arc.cost,
                      Find(ToKey(arc.next, pending, phone))});
    }
  }
  const float final_cost = phone_graph_.FinalCost(state);
  if (pending != kNoPhone && final_cost < kInfiniteCost) {
    arcs.push_back({LabelOf({left, pending, kSilence}), kEpsilon, final_cost, Find(ToKey(kEnd))});
  }
}

// Tying gives many right neighbours the same HMM. It is searched once, and the paths fork after it.
void HmmGraph::ShareEqualHmms(std::vector<Arc>& arcs) const {
  for (int i = 0; i < Size(arcs); ++i) {
    const Arc cheapest = arcs[i];
    if (cheapest.input == kEpsilon) continue;
    branches_.assign(1, {kEpsilon, cheapest.output, 0, cheapest.next});
    int kept = i + 1;
    for (int j = i + 1; j < Size(arcs); ++j) {
      if (arcs[j].input == cheapest.input) {
        branches_.push_back({kEpsilon, arcs[j].output, arcs[j].cost - cheapest.cost, arcs[j].next});
      } else {
        arcs[kept++] = arcs[j];
      }
    }
    if (Size(branches_) == 1) continue;
    arcs.resize(kept);
    arcs[i] = {cheapest.input, kEpsilon, cheapest.cost, AddState(ToKey(kFork), branches_)};
  }
}

Label HmmGraph::LabelOf(const Triphone& triphone) const {
  std::vector<Label>& labels =
      labels_of_triphones_[triphone.left * hmms_.num_phones + triphone.centre];
  if (labels.empty()) labels.resize(hmms_.num_phones, kEpsilon);
  Label& label = labels[triphone.right];
  if (label == kEpsilon) {
    const auto pdfs = hmms_.Pdfs(triphone);
    const auto [entry, is_new] = labels_of_pdfs_.emplace(pdfs, Size(labelled_));
    if (is_new) labelled_.push_back({triphone.centre, pdfs});
    label = entry->second;
  }
  return label;
}

}  // namespace meant
