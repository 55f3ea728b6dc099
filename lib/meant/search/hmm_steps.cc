#include "meant/search/hmm_steps.h"

#include <cmath>
#include <cstring>

namespace meant {
namespace {

/// One lane for each place where a way can begin.
using Lanes = float __attribute__((vector_size(sizeof(HmmStep::costs[0]))));

Lanes Min(Lanes a, Lanes b) { return a < b ? a : b; }

}  // namespace

HmmSteps::HmmSteps(const HmmSet& hmms, const HmmGraph& graph) : graph_(graph) {
  transitions_.reserve(hmms.num_pdfs());
  for (const float stay : hmms.stay_probabilities) {
    transitions_.push_back({-std::log(stay), -std::log(1 - stay)});
  }
}

void HmmSteps::MoveTo(FrameCosts& costs, int first, int count) {
  costs_ = &costs;
  first_ = first;
  count_ = count;
  ++move_;
  known_.resize(graph_.num_labels());
}

HmmStep HmmSteps::WorkOut(Label label) {
  constexpr float kNo = kInfiniteCost;
  const auto& pdfs = graph_.hmm(label).pdfs;
  const std::array<Transition, kHmmStates> moves{transitions_[pdfs[0]], transitions_[pdfs[1]],
                                                 transitions_[pdfs[2]]};
  std::array<Lanes, kHmmStates> ways{Lanes{0, kNo, kNo, kNo}, Lanes{kNo, 0, kNo, kNo},
                                     Lanes{kNo, kNo, 0, kNo}};
  Lanes entering{kNo, kNo, kNo, 0};
  for (int frame = first_; frame < first_ + count_; ++frame) {
#pragma GCC unroll 3
    for (int state = kHmmStates - 1; state >= 0; --state) {
      const Lanes moved = state == 0 ? entering : ways[state - 1] + moves[state - 1].leave;
      ways[state] = Min(ways[state] + moves[state].stay, moved) + (*costs_)(frame, pdfs[state]);
    }
    entering = Lanes{kNo, kNo, kNo, kNo};
  }
  HmmStep step{{}, Min(ways[0], Min(ways[1], ways[2]))[HmmStep::kEntry], moves.back().leave};
  std::memcpy(step.costs.data(), ways.data(), sizeof ways);
  return step;
}

}  // namespace meant
