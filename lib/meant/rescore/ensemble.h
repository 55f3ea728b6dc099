// Several pretrained models as one: each proposes sentences, and each scores them all.
#pragma once

#include <map>
#include <memory>
#include <set>
#include <vector>

#include "meant/rescore/n_best_list.h"

namespace meant {

/// What some models made of one stretch of speech, and their N-best list as it grows.
class Pool {
 public:
  /// Decodes with each, and has all score all that any proposed. `vocabulary` spells the words, and
  /// may be null. It and the models must outlive the pool.
  Pool(const Recognisers& models, const Speech& speech, const Vocabulary* vocabulary);

  bool Has(const Sentence& words) const { return entered_.count(words) > 0; }
  /// `tokens` are the words as someone writes them. Each model scores them in its own style.
  void Add(const Sentence& words, const std::vector<std::string>& tokens);
  /// Scores what was added, and drops what some model finds impossible. Returns the new entries.
  Span<NBestEntry> ScoreAdded();

  int models() const { return Size(results_); }
  /// What one model proposed, the best first.
  const std::vector<Hypothesis>& ProposalsOf(int model) const {
    return results_[model]->hypotheses;
  }
  /// From each model.
  std::vector<SoundPattern> Patterns() const;
  std::vector<WordTime> Time(const Sentence& words) { return results_[timer_]->Time(words); }
  const std::vector<std::unique_ptr<DecodeResult>>& results() const { return results_; }
  /// Weighs the list, and ends the pool.
  std::unique_ptr<DecodeResult> Finish(const FeatureVector& weights) &&;

  NBestList list;

 private:
  std::string WrittenFor(int model, const NBestEntry& entry,
                         const std::vector<std::string>& tokens) const;

  Locale locale_;
  std::vector<std::unique_ptr<DecodeResult>> results_;
  /// The one whose word times serve, whoever proposed the words.
  int timer_ = 0;
  /// In any model's best sentence. So one model cannot talk the others into leaving most out.
  int most_words_ = 0;
  /// For each model, how it wrote its own proposals.
  std::vector<std::map<Sentence, std::string>> own_writings_;
  std::set<Sentence> entered_;
  /// Of the last entries, which are not yet scored.
  std::vector<std::vector<std::string>> waiting_tokens_;
};

/// Their costs are added. One alone is given back as it is.
std::shared_ptr<const Recogniser> MakeEnsemble(Recognisers models);

/// As the model that made these proposals would write the tokens.
std::string WrittenAs(const std::vector<Hypothesis>& proposals,
                      const std::vector<std::string>& tokens, const Locale& locale);

double LongestSecondsOf(const Recognisers& models);

}  // namespace meant
