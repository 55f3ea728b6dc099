#include "meant/rescore/n_best_list.h"

#include <algorithm>
#include <cmath>

#include "meant/base/edit_alignment.h"
#include "meant/base/log_add.h"
#include "meant/score/error_counts.h"

namespace meant {

void NBestEntry::Judge(const LanguageModel& language) {
  const LanguageModel::Judgement judgement = language.Judge(words);
  features[kLanguageFeature] = static_cast<float>(-judgement.lift);
  features[kClosedHmmFeature] = language.is_closed() ? features[kHmmFeature] : 0;
  is_allowed = judgement.is_allowed;
}

NBestList::Verdict NBestList::Weigh(const Features& weights) const {
  Verdict verdict;
  const NBestEntry* best = nullptr;
  double allowed = -HUGE_VAL, all = -HUGE_VAL;
  for (const NBestEntry& each : entries) {
    const double cost = weights.Dot(each.features);
    all = LogAdd(all, -cost);
    if (!each.is_allowed) continue;
    allowed = LogAdd(allowed, -cost);
    if (best == nullptr || cost < weights.Dot(best->features)) best = &each;
    verdict.hypotheses.emplace_back(Hypothesis{each.words, cost}).written = each.written;
  }
  if (best == nullptr) return verdict;
  std::stable_sort(verdict.hypotheses.begin(), verdict.hypotheses.end(),
                   [](const Hypothesis& a, const Hypothesis& b) { return a.cost < b.cost; });
  DropEchoes(verdict.hypotheses);

  verdict.confidence_features.sounds = best->word_costs;
  for (const bool is_shared : SharedWords(best->words, entries[0].words))
    verdict.confidence_features.dissents.push_back(is_shared ? 0 : 1);
  verdict.confidence_features.misfit = static_cast<float>(all - allowed);
  verdict.confidence_features.lift = -best->features[kLanguageFeature];
  return verdict;
}

MarkedList NBestList::Mark(const Sentence& said) const {
  MarkedList marked;
  for (const NBestEntry& each : entries) {
    if (each.is_allowed) marked.push_back({each.features, CountErrors(said, each.words).errors()});
  }
  return marked;
}

void NBestList::Write(BinaryWriter& out) const {
  out.Int(Size(entries));
  for (const NBestEntry& each : entries) {
    out.Strings(each.words);
    out.Array(each.word_costs);
    for (const Feature feature : {kPretrainedFeature, kHmmFeature, kConfusionFeature})
      out.Float(each.features[feature]);
  }
}

NBestList NBestList::Read(BinaryReader& in) {
  NBestList list;
  for (int count = in.Count(); count > 0; --count) {
    NBestEntry& each = list.entries.emplace_back(NBestEntry{in.Strings()});
    each.word_costs = in.Array<float>();
    in.Require(each.word_costs.size() == each.words.size(), "a hypothesis lacks its words' costs");
    for (const Feature feature : {kPretrainedFeature, kHmmFeature, kConfusionFeature})
      each.features[feature] = in.Float();
  }
  return list;
}

}  // namespace meant
