#include "meant/rescore/n_best_list.h"

#include <algorithm>
#include <cmath>

#include "meant/base/edit_alignment.h"
#include "meant/base/log_add.h"

namespace meant {
namespace {

std::vector<WordFeatures> FeaturesOfWords(const NBestEntry& best,
                                          const std::vector<NBestEntry>& entries) {
  std::vector<WordFeatures> words(best.words.size());
  const auto shared =
      MapEach(entries, [&](auto& each) { return SharedWords(best.words, each.words); });
  for (int model = 0; model < best.models(); ++model) {
    const auto score = [&](int n) { return -entries[n].features[kFirstModelFeature + model]; };
    double total = -HUGE_VAL;
    for (int n = 0; n < Size(entries); ++n) total = LogAdd(total, score(n));
    for (int i = 0; i < Size(words); ++i) {
      double dissent = 0;
      for (int n = 0; n < Size(entries); ++n)
        dissent += shared[n][i] ? 0 : std::exp(score(n) - total);
      words[i].dissent = std::max(words[i].dissent, static_cast<float>(dissent));
      words[i].sound += best.word_costs[model][i] / static_cast<float>(best.models());
    }
  }
  // A lift is no evidence for a word whose opposite would have had it too.
  for (int i = 0; i < Size(best.has_contrast); ++i) {
    if (!best.has_contrast[i])
      words[i].lift = -best.features[kLanguageFeature] / static_cast<float>(words.size());
  }
  return words;
}

}  // namespace

FeatureVector ModelsAlone(int models) {
  FeatureVector weights(kFirstModelFeature);
  weights.resize(kFirstModelFeature + models, 1);
  return weights;
}

void NBestEntry::Judge(const LanguageModel& language) {
  const LanguageModel::Judgement judgement = language.Judge(words);
  features[kLanguageFeature] = static_cast<float>(-judgement.lift);
  features[kClosedHmmFeature] = language.is_closed() ? features[kHmmFeature] : 0;
  is_allowed = judgement.is_allowed;
  has_contrast = MapEach(words, [&](const std::string& word) {
    return !language.is_closed() && language.general().contrasts().ClassOf(word).size() > 1;
  });
}

const NBestEntry* NBestList::Best(const FeatureVector& weights) const {
  const int best = ArgMin(MapEach(entries, [&](const NBestEntry& each) {
    return each.is_allowed ? each.Cost(weights) : HUGE_VAL;
  }));
  return entries.empty() || !entries[best].is_allowed ? nullptr : &entries[best];
}

NBestList::Verdict NBestList::Weigh(const FeatureVector& weights) const {
  const NBestEntry* best = Best(weights);
  if (best == nullptr) return {};
  std::vector<Hypothesis> hypotheses;
  double allowed = -HUGE_VAL, all = -HUGE_VAL;
  for (const NBestEntry& each : entries) {
    const double cost = each.Cost(weights);
    all = LogAdd(all, -cost);
    if (!each.is_allowed) continue;
    allowed = LogAdd(allowed, -cost);
    hypotheses.emplace_back(Hypothesis{each.words, cost}).written = each.written;
  }
  std::stable_sort(hypotheses.begin(), hypotheses.end(),
                   [](auto& a, auto& b) { return a.cost < b.cost; });
  DropEchoes(hypotheses);
  return {std::move(hypotheses),
          {FeaturesOfWords(*best, entries), static_cast<float>(all - allowed)}};
}

MarkedList NBestList::Mark(const Sentence& said) const {
  MarkedList marked;
  for (const NBestEntry& each : entries) {
    if (each.is_allowed) marked.push_back({each.features, CountErrors(said, each.words).errors()});
  }
  return marked;
}

void NBestList::PutHeardFirst() {
  if (entries.empty()) return;
  const auto heard = entries.begin() + ArgMin(MapEach(entries, [](const NBestEntry& each) {
                       return each.proposers == 0
                                  ? HUGE_VAL
                                  : WeightedSum(ModelsAlone(each.models()), each.features);
                     }));
  std::rotate(entries.begin(), heard, heard + 1);
}

NBestList NBestList::OfModels(const std::vector<int>& models) const {
  NBestList list;
  for (const NBestEntry& whole : entries) {
    NBestEntry part{
        whole.words, "", {whole.features.begin(), whole.features.begin() + kFirstModelFeature}};
    for (const int model : models) {
      part.proposers |= (whole.proposers >> model & 1) << part.models();
      part.features.push_back(whole.features[kFirstModelFeature + model]);
      part.word_costs.push_back(whole.word_costs[model]);
    }
    if (part.proposers != 0 || whole.proposers == 0) list.entries.push_back(std::move(part));
  }
  if (Every(list.entries, [](const NBestEntry& each) { return each.proposers == 0; })) return {};
  list.PutHeardFirst();
  return list;
}

void NBestList::Write(BinaryWriter& out) const {
  out.Int(Size(entries));
  for (const NBestEntry& each : entries) {
    out.Strings(each.words);
    out.Int(each.proposers);
    for (const Feature feature : {kConfusionFeature, kHmmFeature})
      out.Float(each.features[feature]);
    for (int model = 0; model < each.models(); ++model) {
      out.Float(each.features[kFirstModelFeature + model]);
      out.Array(each.word_costs[model]);
    }
  }
}

NBestList NBestList::Read(BinaryReader& in, int models) {
  NBestList list;
  for (int count = in.Count(); count > 0; --count) {
    NBestEntry& each =
        list.entries.emplace_back(NBestEntry{in.Strings(), "", FeatureVector(kFirstModelFeature)});
    each.proposers = in.Int();
    for (const Feature feature : {kConfusionFeature, kHmmFeature})
      each.features[feature] = in.Float();
    while (each.models() < models) {
      each.features.push_back(in.Float());
      in.Require(each.word_costs.emplace_back(in.Array<float>()).size() == each.words.size(),
                 "a hypothesis lacks its words' costs");
    }
  }
  return list;
}

}  // namespace meant
