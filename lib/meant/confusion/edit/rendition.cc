#include "meant/confusion/edit/rendition.h"

#include <cmath>

#include "meant/graph/small_graphs.h"
#include "meant/search/decoder.h"
#include "meant/search/posteriors.h"

namespace meant {
namespace {

Site SiteAt(const std::vector<Phone>& phones, int index, const EditModel& model) {
  const auto neighbour = [&](int at) {
    return at < 0 || at == Size(phones) ? Site::Neighbour::kNone : model.AsNeighbour(phones[at]);
  };
  return {phones[index], neighbour(index - 1), neighbour(index + 1)};
}

}  // namespace

Renditions::Renditions(const Lexicon& lexicon, const std::vector<Word>& words,
                       const EditModel& prior, const HmmSet& hmms, FrameScorer& scorer,
                       float acoustic_scale)
    : num_phones_(prior.num_phones()), weights_{acoustic_scale, 0} {
  for (const Word word : words) {
    for (const Pronunciation& way : lexicon.Pronunciations(word)) {
      for (int i = 0; i < Size(way.phones); ++i) sites_.push_back(SiteAt(way.phones, i, prior));
    }
  }
  const std::vector<float> costs = Costs(prior);

  int site = 0;
  const auto add_site = [&](GraphBuilder& builder, StateId before, StateId after, auto&&...) {
    const auto add = [&](StateId from, bool insertion, Phone heard, StateId to) {
      const Word label = LabelOf(site, insertion, heard);
      if (costs[label] < kInfiniteCost) builder.AddArc(from, {heard, label, costs[label], to});
    };
    const StateId said = builder.AddState();
    for (Phone heard = kNoPhone; heard < num_phones_; ++heard) {
      add(before, false, heard, said);
      add(said, true, heard, after);
    }
    ++site;
  };
  const StaticGraph graph = BuildTranscriptGraph(lexicon, words, add_site);
  SearchResult result =
      Decoder(hmms, graph)
          .Decode(scorer, {weights_, /*beam=*/14, /*max_active=*/600, /*lattice_beam=*/8});
  if (!result.complete) return;
  lattice_ = std::move(result.lattice);
  for (LatticeArc& arc : lattice_.arcs) arc.graph_cost -= costs[arc.word];
}

std::vector<float> Renditions::Costs(const EditModel& model) const {
  std::vector<float> costs(LabelOf(Size(sites_), false, kNoPhone), kInfiniteCost);
  costs[kNoWord] = 0;
  for (int site = 0; site < Size(sites_); ++site) {
    if (sites_[site].intended == kSilence) {  // In a filler word.
      costs[LabelOf(site, false, kSilence)] = costs[LabelOf(site, true, kNoPhone)] = 0;
      continue;
    }
    const std::vector<double> heard_as = model.Heard(sites_[site]);
    const std::vector<double> inserted = model.Inserted(model.GapAfter(sites_[site]));
    for (Phone heard = kNoPhone; heard < num_phones_; ++heard) {
      costs[LabelOf(site, false, heard)] = static_cast<float>(-std::log(heard_as[heard]));
      costs[LabelOf(site, true, heard)] = static_cast<float>(-std::log(inserted[heard]));
    }
  }
  return costs;
}

Lattice Renditions::Reweighed(const EditModel& model) const {
  const std::vector<float> costs = Costs(model);
  Lattice lattice = lattice_;
  for (LatticeArc& arc : lattice.arcs) arc.graph_cost += costs[arc.word];
  return lattice;
}

void Renditions::AddExpectedCounts(const EditModel& model, SiteCounts& counts) const {
  const std::vector<double> posteriors = ArcPosteriors(Reweighed(model), weights_);
  std::vector<double> totals(LabelOf(Size(sites_), false, kNoPhone));
  for (int arc = 0; arc < Size(posteriors); ++arc)
    totals[lattice_.arcs[arc].word] += posteriors[arc];
  for (int site = 0; site < Size(sites_); ++site) {
    if (sites_[site].intended == kSilence) continue;
    std::vector<double>& heard_as = counts.heard[sites_[site]];
    std::vector<double>& inserted = counts.inserted[model.GapAfter(sites_[site])];
    heard_as.resize(num_phones_);
    inserted.resize(num_phones_);
    for (Phone heard = kNoPhone; heard < num_phones_; ++heard) {
      heard_as[heard] += totals[LabelOf(site, false, heard)];
      inserted[heard] += totals[LabelOf(site, true, heard)];
    }
  }
}

std::vector<TimedPhone> Renditions::BestHeard(const EditModel& model) const {
  return BestPath(Reweighed(model), weights_).phones;
}

}  // namespace meant
