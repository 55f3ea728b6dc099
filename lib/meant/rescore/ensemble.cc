#include "meant/rescore/ensemble.h"

#include <algorithm>
#include <cmath>
#include <utility>

#include "meant/base/parallel.h"
#include "meant/base/text.h"
#include "meant/language/written.h"

namespace meant {
namespace {

class PooledResult final : public DecodeResult {
 public:
  PooledResult(std::unique_ptr<DecodeResult> timer, NBestList::Verdict verdict)
      : timer_(std::move(timer)), features_(std::move(verdict.confidence_features)) {
    hypotheses = std::move(verdict.hypotheses);
  }

  std::vector<WordTime> Time(const Sentence& words) override { return timer_->Time(words); }
  std::vector<SoundCost> Score(const std::vector<Hypothesis>& sentences,
                               const Lexicon& lexicon) override {
    return timer_->Score(sentences, lexicon);
  }
  ConfidenceFeatures FeaturesOfBest() override { return features_; }

 private:
  std::unique_ptr<DecodeResult> timer_;
  ConfidenceFeatures features_;
};

class Ensemble final : public Recogniser {
 public:
  explicit Ensemble(Recognisers models) : models_(std::move(models)) {}

  std::unique_ptr<DecodeResult> Decode(const Speech& speech,
                                       const Request& /*request*/) const override {
    return Pool(models_, speech, nullptr).Finish(ModelsAlone(Size(models_)));
  }
  double longest_seconds() const override { return LongestSecondsOf(models_); }

 private:
  Recognisers models_;
};

}  // namespace

Pool::Pool(const Recognisers& models, const Speech& speech, const Vocabulary* vocabulary)
    : locale_(models.at(0)->locale()),
      results_(ParallelMap(Size(models), [&](int n) { return models[n]->Decode(speech, {}); })),
      own_writings_(models.size()) {
  for (int model = 0; model < Size(models); ++model) {
    if (models[model]->is_frame_synchronous()) timer_ = model;
    if (!ProposalsOf(model).empty())
      most_words_ = std::max(most_words_, Size(ProposalsOf(model)[0].words));
    for (const Hypothesis& each : results_[model]->hypotheses) {
      const Sentence words = vocabulary != nullptr ? vocabulary->SpellingOf(each) : each.words;
      own_writings_[model].emplace(words, each.written);
      Add(words, SplitWords(each.written));
    }
  }
  for (NBestEntry& entry : list.entries) {
    for (int model = 0; model < Size(models); ++model)
      entry.proposers |= static_cast<int>(own_writings_[model].count(entry.words)) << model;
  }
  ScoreAdded();
  list.PutHeardFirst();
}

void Pool::Add(const Sentence& words, const std::vector<std::string>& tokens) {
  if (words.empty() || !entered_.insert(words).second) return;
  list.entries.push_back({words, "", FeatureVector(kFirstModelFeature)});
  waiting_tokens_.push_back(tokens);
}

std::string Pool::WrittenFor(int model, const NBestEntry& entry,
                             const std::vector<std::string>& tokens) const {
  const auto own = own_writings_[model].find(entry.words);
  if (own != own_writings_[model].end()) return own->second;
  return WrittenAs(ProposalsOf(model), tokens, locale_);
}

Span<NBestEntry> Pool::ScoreAdded() {
  std::vector<NBestEntry>& all = list.entries;
  const auto tokens = std::exchange(waiting_tokens_, {});
  const int first = Size(all) - Size(tokens);
  for (int model = 0; model < Size(results_) && !tokens.empty(); ++model) {
    std::vector<Hypothesis> sentences;
    for (int n = first; n < Size(all); ++n)
      sentences.emplace_back(Hypothesis{all[n].words}).written =
          WrittenFor(model, all[n], tokens[n - first]);
    std::vector<SoundCost> costs = results_[model]->Score(sentences, {});
    for (int n = first; n < Size(all); ++n) {
      NBestEntry& entry = all[n];
      // As the first model that proposed it wrote it; or else in the first model's style.
      const int earlier = entry.proposers & ((1 << model) - 1);
      if (model == 0 || (earlier == 0 && (entry.proposers >> model & 1) != 0))
        entry.written = sentences[n - first].written;
      entry.features.push_back(static_cast<float>(costs[n - first].total +
                                                  CostOfOmitting(most_words_ - Size(entry.words))));
      entry.word_costs.push_back(std::move(costs[n - first].words));
    }
  }
  const auto is_impossible = [](const NBestEntry& each) {
    return !Every(each.features, [](float cost) { return std::isfinite(cost); });
  };
  all.erase(std::remove_if(all.begin() + first, all.end(), is_impossible), all.end());
  return {all.data() + first, all.size() - first};
}

std::vector<SoundPattern> Pool::Patterns() const {
  return MapEach(results_, [](const auto& each) { return each->Pattern(); });
}

std::unique_ptr<DecodeResult> Pool::Finish(const FeatureVector& weights) && {
  float no_speech = 0;
  for (const auto& each : results_)
    no_speech += each->no_speech.value_or(0) / static_cast<float>(results_.size());
  auto result = std::make_unique<PooledResult>(std::move(results_[timer_]), list.Weigh(weights));
  result->no_speech = no_speech;
  return result;
}

std::shared_ptr<const Recogniser> MakeEnsemble(Recognisers models) {
  return models.size() == 1 ? models[0] : std::make_shared<Ensemble>(std::move(models));
}

std::string WrittenAs(const std::vector<Hypothesis>& proposals,
                      const std::vector<std::string>& tokens, const Locale& locale) {
  return locale.WithOwnAccents(proposals.empty()
                                   ? WrittenSentence(tokens, locale)
                                   : WrittenLike(tokens, proposals[0].written, locale));
}

double LongestSecondsOf(const Recognisers& models) {
  const auto each = MapEach(models, [](const auto& model) { return model->longest_seconds(); });
  return each[ArgMin(each)];
}

}  // namespace meant
