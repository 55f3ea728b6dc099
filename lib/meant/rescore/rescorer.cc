#include "meant/rescore/rescorer.h"

#include <algorithm>
#include <cmath>
#include <set>
#include <utility>

#include "meant/base/edit_alignment.h"
#include "meant/base/text.h"
#include "meant/confusion/edit/edit_search.h"
#include "meant/graph/word_graph.h"
#include "meant/rescore/heard_phones.h"
#include "meant/rescore/sound_alikes.h"

namespace meant {

/// C ∘ D ∘ G, over the words of a lexicon that outlives it.
struct Rescorer::Cascade {
  Cascade(const Rescorer& rescorer, const Lexicon& words)
      : lexicon(words),
        word_graph(BuildWordGraph(lexicon, rescorer.parts_.language->Grammar(lexicon))),
        corrector(BuildEditTransducer(rescorer.parts_.edits, rescorer.phones_), word_graph) {}

  const Lexicon& lexicon;
  StaticGraph word_graph;
  Corrector corrector;
};

/// The work on one pool, which must have an entry.
class Rescorer::Gathering {
 public:
  Gathering(const Rescorer& rescorer, Pool& pool, Span<const Sentence> commands)
      : heard(pool.list.entries[0].words, rescorer.parts_.language->vocabulary(), rescorer.phones_),
        rescorer_(rescorer),
        language_(*rescorer.parts_.language),
        vocabulary_(language_.vocabulary()),
        pool_(pool) {
    if (rescorer.parts_.memory && rescorer.parts_.memory->size() > 0)
      recalled_ = rescorer.parts_.memory->Recall(pool.Patterns());
    for (SoundMemory::Recalled& each : recalled_) each.words = vocabulary_.Spelling(each.words);
    constexpr std::size_t kLongestCommand = 3;
    for (const Sentence& each : commands) {
      if (pool.list.entries[0].words.size() <= kLongestCommand)
        commands_.insert(vocabulary_.Spelling(each));
    }
    Judge(pool.list.entries);
    const FeatureVector& weights = rescorer.parts_.weights;
    const NBestEntry* best = pool.list.Best(weights);
    if (best == nullptr) return;
    double least_of_models = HUGE_VAL;
    for (const NBestEntry& each : pool.list.entries)
      least_of_models = std::min(least_of_models, each.Cost(weights) - Prior(each));
    prior_to_beat_ = best->Cost(weights) - least_of_models;
  }

  void Propose(const Sentence& words) {
    const Sentence spelt = vocabulary_.Spelling(words);
    if (pool_.Has(spelt) || !language_.Judge(spelt).is_allowed) return;
    pool_.Add(spelt, MapEach(language_.Tokens(spelt), [&](const std::string& token) {
                return vocabulary_.WithCommonestSpelling(token);
              }));
  }

  void ProposeRecalled() {
    for (const SoundMemory::Recalled& each : recalled_) Propose(each.words);
  }

  /// The few that sound most like what was heard.
  void ProposeCommands() {
    ProposeCheapest(MapEach(commands_, [&](const Sentence& each) {
      return std::pair<double, Sentence>(ConfusionCost(each), each);
    }));
  }

  /// Where two models differ in several places, each may be right in some. So each place is also
  /// tried as the other model has it.
  void Cross(const Sentence& own, const Sentence& other) {
    constexpr int kMostPlaces = 6;
    std::vector<Edit> shared{{-1, -1}};
    for (const Edit& edit : AlignWords(own, other)) {
      if (!edit.is_insertion() && !edit.is_deletion() &&
          own[edit.reference] == other[edit.hypothesis])
        shared.push_back(edit);
    }
    shared.push_back({Size(own), Size(other)});
    for (int n = 1, places = 0; n < Size(shared) && places < kMostPlaces; ++n) {
      Sentence crossed(own.begin(), own.begin() + shared[n - 1].reference + 1);
      crossed.insert(crossed.end(), other.begin() + shared[n - 1].hypothesis + 1,
                     other.begin() + shared[n].hypothesis);
      crossed.insert(crossed.end(), own.begin() + shared[n].reference, own.end());
      places += crossed != own ? 1 : 0;
      Propose(crossed);
    }
  }

  /// heard ∘ C ∘ D ∘ G.
  void Correct() {
    const std::vector<Hypothesis> all = MapEach(pool_.list.entries, [](const NBestEntry& each) {
      return Hypothesis{each.words,
                        WeightedSum(ModelsAlone(each.models()), each.features) / each.models()};
    });
    std::optional<Lexicon> with_heard;
    std::optional<Cascade> own;
    const Cascade& cascade =
        rescorer_.cascade_
            ? *rescorer_.cascade_
            : own.emplace(rescorer_, with_heard.emplace(vocabulary_.LexiconWith(
                                         MapEach(all, [](auto& each) { return each.words; }))));
    Correct(cascade, AsPhones(all, vocabulary_), 1);
    // G makes the search favour the shortest sentence of a lattice, so these get their own: the
    // longest, and each model's best.
    std::set<Sentence> alone{
        all[ArgMax(MapEach(all, [](auto& each) { return Size(Join(each.words, "")); }))].words};
    for (int model = 0; model < pool_.models(); ++model) {
      if (!pool_.ProposalsOf(model).empty())
        alone.insert(vocabulary_.Spelling(pool_.ProposalsOf(model)[0].words));
    }
    // Where most was misheard, only a search that trusts G more than the sounds finds the sentence.
    for (const Sentence& words : alone)
      Correct(cascade, AsPhones({{words}}, vocabulary_), language_.has_sentences() ? 0.5F : 1);
  }

  /// G lifts the opposites of a phrase as much as the phrase. So that they can compete with it, the
  /// few that sound most like what was heard are proposed.
  void ProposeNeighbours() {
    const NBestEntry* best = pool_.list.Best(rescorer_.parts_.weights);
    const Sentence* phrase = best != nullptr ? language_.NearestPhrase(best->words) : nullptr;
    if (phrase == nullptr) return;
    Propose(*phrase);
    const double phones = Size(heard.phones());
    std::vector<std::pair<double, Sentence>> neighbours;
    for (const Sentence& each : language_.general().contrasts().Neighbours(*phrase))
      neighbours.emplace_back(phones * ConfusionCost(each) + language_.general().Cost(each), each);
    ProposeCheapest(std::move(neighbours));
  }

  void ScoreProposals() { Judge(pool_.ScoreAdded()); }

  void ScoreByHmms(DecodeResult& hmms) {
    std::vector<NBestEntry>& all = pool_.list.entries;
    const std::vector<SoundCost> costs = hmms.Score(
        MapEach(all, [](const NBestEntry& each) { return Hypothesis{each.words}; }),
        vocabulary_.LexiconOf(MapEach(all, [](const NBestEntry& each) { return each.words; })));
    for (int n = 0; n < Size(all); ++n) {
      all[n].features[kHmmFeature] = static_cast<float>(costs[n].total);
      if (language_.is_closed()) all[n].features[kClosedHmmFeature] = all[n].features[kHmmFeature];
    }
  }

  const HeardPhones heard;

 private:
  void ProposeCheapest(std::vector<std::pair<double, Sentence>> ranked) {
    constexpr int kMost = 4;
    std::sort(ranked.begin(), ranked.end());
    ranked.resize(std::min(Size(ranked), kMost));
    for (const auto& [cost, words] : ranked) Propose(words);
  }

  void Correct(const Cascade& cascade, const Lattice& lattice, float trust) {
    // Scoring a sentence takes as long as it is, so a long one gets fewer rivals.
    constexpr int kWordsToScore = 150, kFewest = 4, kMost = 24;
    constexpr float kBeam = 14;
    if (!HoldsSpeech(lattice)) return;
    const int count = std::clamp(kWordsToScore / Size(pool_.list.entries[0].words), kFewest, kMost);
    for (const Correction& each :
         cascade.corrector.Alternatives(lattice, {trust, trust, 0, kBeam}, count)) {
      NBestEntry entry{vocabulary_.Spelling(cascade.lexicon.Spellings(each.words)), "",
                       FeatureVector(kFirstModelFeature)};
      if (entry.words.empty() || pool_.Has(entry.words)) continue;
      Judge({&entry, 1});
      if (Prior(entry) < prior_to_beat_) Propose(entry.words);
    }
  }

  /// What C, G and the memory make a sentence cost.
  double Prior(const NBestEntry& entry) const {
    const FeatureVector& weights = rescorer_.parts_.weights;
    return weights[kConfusionFeature] * entry.features[kConfusionFeature] +
           weights[kLanguageFeature] * entry.features[kLanguageFeature] - entry.recall;
  }

  float ConfusionCost(const Sentence& words) const {
    return heard.Cost(words, rescorer_.parts_.edits);
  }

  /// The lifts of the words that it shares with a remembered sentence. Inside a sentence a word is
  /// too brief to be told from its opposite, so both get its lift, and the recognisers choose.
  float RecallOf(const Sentence& words) const {
    const Contrasts& contrasts = language_.general().contrasts();
    const auto class_of = [&](const std::string& word) { return contrasts.ClassOf(word)[0]; };
    float most = 0;
    for (const auto& [remembered, lifts] : recalled_) {
      const bool is_word = remembered.size() == 1;
      const Sentence own = is_word ? words : MapEach(words, class_of),
                     its = is_word ? remembered : MapEach(remembered, class_of);
      const std::vector<bool> is_shared = SharedWords(its, own);
      float sum = 0;
      for (int n = 0; n < Size(its); ++n)
        sum += is_shared[n] && (is_word || !contrasts.IsNegation(remembered[n])) ? lifts[n] : 0;
      most = std::max(most, sum);
    }
    return most;
  }

  void Judge(Span<NBestEntry> entries) const {
    // Twice as much, and words such as "chair" begin to be heard as "clear".
    constexpr float kCommandLift = 2;
    for (NBestEntry& each : entries) {
      each.recall = RecallOf(each.words) + (commands_.count(each.words) > 0 ? kCommandLift : 0);
      each.features[kConfusionFeature] = ConfusionCost(each.words);
      each.Judge(language_);
    }
  }

  const Rescorer& rescorer_;
  const LanguageModel& language_;
  const Vocabulary& vocabulary_;
  Pool& pool_;
  std::vector<SoundMemory::Recalled> recalled_;
  std::set<Sentence> commands_;
  /// The models would have proposed a sentence that they like better than their best. So one whose
  /// prior is not below this cannot win, and they are spared the work of scoring it.
  double prior_to_beat_ = HUGE_VAL;
};

Rescorer::Rescorer(Parts parts)
    : parts_(std::move(parts)),
      phones_(ConfusionPhones(parts_.language->vocabulary().lexicon().phones())),
      cascade_(parts_.language->knows_all_words()
                   ? std::make_unique<Cascade>(*this, parts_.language->vocabulary().lexicon())
                   : nullptr) {}

Rescorer::~Rescorer() = default;

std::shared_ptr<const Recogniser> Rescorer::WithHints(const std::string& hints) const {
  if (parts_.language->is_closed()) return nullptr;
  if (const auto last = std::atomic_load(&last_hinted_); last && last->first == hints)
    return last->second;
  Parts parts = parts_;
  parts.language = std::make_shared<LanguageModel>(parts.language->WithHints(hints));
  auto hinted = std::make_shared<Rescorer>(std::move(parts));
  std::atomic_store(&last_hinted_,
                    std::make_shared<decltype(last_hinted_)::element_type>(hints, hinted));
  return hinted;
}

std::shared_ptr<const Recogniser> Rescorer::ForDrafts() const {
  // One that reads in any order would make up the rest of a sentence.
  return parts_.pretrained[ArgMax(MapEach(
      parts_.pretrained, [](const auto& model) { return model->is_frame_synchronous() ? 1 : 0; }))];
}

Sentence Rescorer::SoundAlikes(const Sentence& words, int place, int count) const {
  return meant::SoundAlikes(words, place, count, *parts_.language, parts_.edits, phones_);
}

std::vector<Phone> Rescorer::Gather(const Speech& speech, const Recogniser* hmms, Pool& pool,
                                    Span<const Sentence> commands) const {
  // With no sentences to look for, the HMMs can only tell which of the others' fit.
  const int from_hmms = parts_.language->has_sentences() ? 8 : 0;
  if (pool.list.entries.empty()) return {};
  Gathering gathering(*this, pool, commands);
  gathering.ProposeCommands();
  gathering.ProposeRecalled();
  gathering.Correct();
  for (int one = 0; one < pool.models(); ++one) {
    for (int other = 0; other < pool.models(); ++other) {
      if (one == other || pool.ProposalsOf(one).empty() || pool.ProposalsOf(other).empty())
        continue;
      gathering.Cross(pool.ProposalsOf(one)[0].words, pool.ProposalsOf(other)[0].words);
    }
  }
  const auto by_hmms = hmms != nullptr ? hmms->Decode(speech, {from_hmms}) : nullptr;
  if (by_hmms) {
    for (const Hypothesis& each : by_hmms->hypotheses) gathering.Propose(each.words);
  }
  gathering.ScoreProposals();
  gathering.ProposeNeighbours();
  gathering.ScoreProposals();
  if (by_hmms) gathering.ScoreByHmms(*by_hmms);
  return gathering.heard.phones();
}

std::unique_ptr<DecodeResult> Rescorer::Decode(const Speech& speech, const Request& request) const {
  const Vocabulary& vocabulary = parts_.language->vocabulary();
  Pool pool(parts_.pretrained, speech, &vocabulary);
  const std::vector<Phone> heard = Gather(speech, parts_.hmms.get(), pool, request.commands);
  std::unique_ptr<DecodeResult> result = std::move(pool).Finish(parts_.weights);
  if (result->hypotheses.empty()) return result;
  Hypothesis& best = result->hypotheses[0];
  best.written = parts_.language->Displayed(best.words, best.written);
  result->phones =
      MapEach(heard, [&](Phone phone) { return vocabulary.lexicon().phones().Name(phone); });
  return result;
}

}  // namespace meant
