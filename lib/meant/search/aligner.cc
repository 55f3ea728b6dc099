#include "meant/search/aligner.h"

#include <cmath>

#include "meant/search/decoder.h"

namespace meant {

std::optional<ForcedAlignment> Align(const HmmSet& hmms, const Graph& phone_graph,
                                     FrameScorer& scorer, const Weights& weights) {
  Decoder decoder(hmms, phone_graph);
  for (const float acoustic_beam : {160.0F, 640.0F, 5000.0F}) {
    const SearchResult result =
        decoder.Decode(scorer, {weights, acoustic_beam * weights.acoustic_scale});
    if (!result.complete) continue;
    Path path = BestPath(result.lattice, weights);
    Alignment states = AlignStates(hmms, path.phones, scorer);
    return ForcedAlignment{std::move(path), std::move(states)};
  }
  return std::nullopt;
}

Alignment AlignStates(const HmmSet& hmms, const std::vector<TimedPhone>& phones,
                      FrameScorer& scorer) {
  struct Partial {
    float cost = kInfiniteCost;
    std::array<int, kHmmStates> frames{};
  };
  Alignment alignment;
  for (const TimedPhone& timed : phones) alignment.push_back({timed.phone, {}});
  FrameCosts costs(scorer);
  for (int i = 0; i < Size(phones); ++i) {
    const auto pdfs = hmms.Pdfs(TriphoneAt(alignment, i));
    // Every path leaves each state once, so only the self-loops tell them apart.
    std::array<float, kHmmStates> stay_costs{};
    for (int state = 0; state < kHmmStates; ++state) {
      stay_costs[state] = -std::log(hmms.stay_probabilities[pdfs[state]]);
    }
    std::array<Partial, kHmmStates> best;
    best[0].cost = 0;
    for (int frame = phones[i].start; frame < phones[i].end; ++frame) {
      for (int state = std::min(kHmmStates - 1, frame - phones[i].start); state >= 0; --state) {
        if (state > 0 && best[state - 1].cost < best[state].cost) best[state] = best[state - 1];
        best[state].cost += stay_costs[state] + costs(frame, pdfs[state]);
        ++best[state].frames[state];
      }
    }
    alignment[i].frames = best.back().frames;
  }
  return alignment;
}

}  // namespace meant
