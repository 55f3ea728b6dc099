#include "meant/search/n_best.h"

#include <algorithm>
#include <cstdint>

#include "meant/base/span.h"

namespace meant {
namespace {

/// The best path to some node with one string of words.
struct Prefix {
  double cost;
  std::uint64_t words_hash;
  const LatticeArc* arc;
  /// Index among the prefixes of the arc's source.
  int before;
};

void KeepBestDistinct(std::vector<Prefix>& prefixes, int count) {
  std::stable_sort(prefixes.begin(), prefixes.end(),
                   [](const Prefix& a, const Prefix& b) { return a.cost < b.cost; });
  std::vector<Prefix> kept;
  for (const Prefix& prefix : prefixes) {
    if (Size(kept) == count) break;
    const auto same_words = [&](const Prefix& other) {
      return other.words_hash == prefix.words_hash;
    };
    if (std::none_of(kept.begin(), kept.end(), same_words)) kept.push_back(prefix);
  }
  prefixes = std::move(kept);
}

}  // namespace

std::vector<WordString> NBest(const Lattice& lattice, const Weights& weights, int count) {
  if (lattice.num_nodes() == 0) return {};
  std::vector<std::vector<Prefix>> prefixes(lattice.num_nodes());
  prefixes[0].push_back({0, 1, nullptr, 0});
  int settled = 0;
  for (const LatticeArc& arc : lattice.arcs) {
    if (arc.from != settled) KeepBestDistinct(prefixes[settled = arc.from], count);
    for (int i = 0; i < Size(prefixes[arc.from]); ++i) {
      const Prefix& prefix = prefixes[arc.from][i];
      std::uint64_t hash = prefix.words_hash;
      if (arc.word != kNoWord) hash = (hash ^ hash >> 29) * 0x9e3779b97f4a7c15 + arc.word;
      prefixes[arc.to].push_back({prefix.cost + weights.Cost(arc), hash, &arc, i});
    }
  }
  KeepBestDistinct(prefixes.back(), count);

  std::vector<WordString> strings;
  for (const Prefix& whole : prefixes.back()) {
    WordString& string = strings.emplace_back();
    for (const Prefix* at = &whole; at->arc != nullptr; at = &prefixes[at->arc->from][at->before]) {
      if (at->arc->word != kNoWord) string.words.push_back(at->arc->word);
      string.graph_cost += at->arc->graph_cost;
      string.acoustic_cost += at->arc->acoustic_cost;
    }
    std::reverse(string.words.begin(), string.words.end());
  }
  return strings;
}

}  // namespace meant
