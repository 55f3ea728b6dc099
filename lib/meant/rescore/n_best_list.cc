#include "meant/rescore/n_best_list.h"

#include <algorithm>
#include <cmath>

#include "meant/base/edit_alignment.h"
#include "meant/base/log_add.h"
#include "meant/score/error_counts.h"

namespace meant {

void Hypothesis::Judge(const LanguageModel& language) {
  const LanguageModel::Judgement judgement = language.Judge(words);
  features[kLanguageFeature] = static_cast<float>(-judgement.lift);
  features[kClosedHmmFeature] = language.is_closed() ? features[kHmmFeature] : 0;
  is_allowed = judgement.is_allowed;
}

NBestList::Verdict NBestList::Weigh(const Features& weights) const {
  Verdict verdict;
  const Hypothesis* best = nullptr;
  double allowed = -HUGE_VAL, all = -HUGE_VAL;
  for (const Hypothesis& each : hypotheses) {
    const double cost = weights.Dot(each.features);
    all = LogAdd(all, -cost);
    if (!each.is_allowed) continue;
    allowed = LogAdd(allowed, -cost);
    if (best == nullptr || cost < weights.Dot(best->features)) best = &each;
    verdict.candidates.emplace_back(Candidate{each.words, cost}).written = each.written;
  }
  if (best == nullptr) return verdict;
  std::stable_sort(verdict.candidates.begin(), verdict.candidates.end(),
                   [](const Candidate& a, const Candidate& b) { return a.cost < b.cost; });
  DropEchoes(verdict.candidates);

  verdict.doubts.sounds = best->word_costs;
  for (const bool is_shared : SharedWords(best->words, hypotheses[0].words))
    verdict.doubts.dissents.push_back(is_shared ? 0 : 1);
  verdict.doubts.misfit = static_cast<float>(all - allowed);
  verdict.doubts.lift = -best->features[kLanguageFeature];
  return verdict;
}

MarkedList NBestList::Mark(const Sentence& said) const {
  MarkedList marked;
  for (const Hypothesis& each : hypotheses) {
    if (each.is_allowed) marked.push_back({each.features, CountErrors(said, each.words).errors()});
  }
  return marked;
}

void NBestList::Write(BinaryWriter& out) const {
  out.Int(Size(hypotheses));
  for (const Hypothesis& each : hypotheses) {
    out.Strings(each.words);
    out.Array(each.word_costs);
    for (const Feature feature : {kPretrainedFeature, kHmmFeature, kConfusionFeature})
      out.Float(each.features[feature]);
  }
}

NBestList NBestList::Read(BinaryReader& in) {
  NBestList list;
  for (int count = in.Count(); count > 0; --count) {
    Hypothesis& each = list.hypotheses.emplace_back(Hypothesis{in.Strings()});
    each.word_costs = in.Array<float>();
    in.Require(each.word_costs.size() == each.words.size(), "a hypothesis lacks its words' costs");
    for (const Feature feature : {kPretrainedFeature, kHmmFeature, kConfusionFeature})
      each.features[feature] = in.Float();
  }
  return list;
}

}  // namespace meant
