#include "meant/search/aligner.h"

#include <algorithm>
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

std::optional<std::vector<std::pair<int, int>>> WordSpans(const Path& path,
                                                          const Lexicon& lexicon) {
  const std::vector<TimedPhone>& phones = path.phones;
  const int num_words = Size(path.words);
  // starts[w][i] is where word w - 1 began, if the first w words can use up the first i phones.
  constexpr int kNever = -1;
  std::vector<std::vector<int>> starts(num_words + 1, std::vector<int>(phones.size() + 1, kNever));
  starts[0][0] = 0;
  const auto is_said = [](Phone phone, const TimedPhone& timed) { return phone == timed.phone; };
  for (int w = 0; w <= num_words; ++w) {
    for (int i = 0; i < Size(phones); ++i) {
      if (starts[w][i] == kNever) continue;
      if (phones[i].phone == kSilence && starts[w][i + 1] == kNever)
        starts[w][i + 1] = starts[w][i];
      if (w == num_words) continue;
      for (const auto& [way, cost] : lexicon.Pronunciations(path.words[w])) {
        const int end = i + Size(way);
        if (end <= Size(phones) && std::equal(way.begin(), way.end(), &phones[i], is_said))
          starts[w + 1][end] = i;
      }
    }
  }
  if (starts.back().back() == kNever) return std::nullopt;
  std::vector<std::pair<int, int>> spans(num_words);
  for (int w = num_words, end = Size(phones); w > 0; --w) {
    const int start = starts[w][end];
    while (end - 1 > start && phones[end - 1].phone == kSilence) --end;
    spans[w - 1] = {phones[start].start, phones[end - 1].end};
    end = start;
  }
  return spans;
}

}  // namespace meant
