#include "meant/rescore/rescorer.h"

#include <algorithm>
#include <cmath>
#include <set>
#include <utility>

#include "meant/base/text.h"
#include "meant/confusion/edit/edit_search.h"
#include "meant/graph/word_graph.h"
#include "meant/language/written.h"
#include "meant/rescore/heard_phones.h"

namespace meant {
namespace {

/// The pretrained model's word times serve, whoever proposed the words.
class RescoredResult final : public DecodeResult {
 public:
  RescoredResult(std::unique_ptr<DecodeResult> pretrained, NBestList::Verdict verdict)
      : pretrained_(std::move(pretrained)),
        confidence_features_(std::move(verdict.confidence_features)) {
    hypotheses = std::move(verdict.hypotheses);
    no_speech = pretrained_->no_speech;
  }

  std::vector<WordTime> Time(const Sentence& words) override { return pretrained_->Time(words); }
  std::vector<SoundCost> Score(const std::vector<Hypothesis>& sentences,
                               const Lexicon& lexicon) override {
    return pretrained_->Score(sentences, lexicon);
  }
  ConfidenceFeatures FeaturesOfBest() override { return confidence_features_; }

 private:
  std::unique_ptr<DecodeResult> pretrained_;
  ConfidenceFeatures confidence_features_;
};

}  // namespace

/// The N-best list of one stretch of speech, as it grows. The pretrained model must have heard
/// words.
class Rescorer::Gathering {
 public:
  Gathering(const Rescorer& rescorer, DecodeResult& pretrained)
      : rescorer_(rescorer),
        language_(*rescorer.parts_.language),
        vocabulary_(language_.vocabulary()),
        pretrained_(pretrained),
        heard_(pretrained.hypotheses[0].words, vocabulary_, rescorer.phones_) {
    for (const Hypothesis& each : pretrained.hypotheses)
      Enter(vocabulary_.Spelling(each.words), each.written);
  }

  void Propose(const Sentence& words) {
    const std::vector<Hypothesis>& own = pretrained_.hypotheses;
    const Sentence spelt = vocabulary_.Spelling(words);
    if (entered_.count(spelt) > 0 || !language_.Judge(spelt).is_allowed) return;
    Enter(spelt, RemoveAccents(WrittenLike(language_.Tokens(spelt), own[0].written)));
  }

  /// heard ∘ C ∘ D ∘ G.
  void Correct() {
    const std::vector<Hypothesis>& all = pretrained_.hypotheses;
    const Lattice lattice = AsPhones(all, vocabulary_);
    Correct(lattice, 1);
    // Where most was misheard, only a search that trusts G more than the sounds finds the sentence.
    Correct(lattice, 0.5F);
    // G makes the search favour the shortest sentence of a lattice, so the best gets its own.
    if (all.size() > 1) Correct(AsPhones({all[0]}, vocabulary_), 1);
  }

  /// G lifts the opposites of a phrase as much as the phrase. So that they can compete with it, the
  /// few that sound most like what was heard are proposed.
  void ProposeNeighbours() {
    constexpr int kMost = 4;
    Score(kPretrainedFeature, pretrained_);
    const std::vector<Hypothesis> ranked = list_.Weigh(rescorer_.parts_.weights).hypotheses;
    if (ranked.empty()) return;
    const Sentence* phrase = language_.NearestPhrase(ranked[0].words);
    if (phrase == nullptr) return;
    Propose(*phrase);
    const double phones = Size(heard_.phones());
    std::vector<std::pair<double, Sentence>> neighbours;
    for (const Sentence& each : language_.general().contrasts().Neighbours(*phrase))
      neighbours.emplace_back(phones * ConfusionCost(each) + language_.general().Cost(each), each);
    std::sort(neighbours.begin(), neighbours.end());
    neighbours.resize(std::min(Size(neighbours), kMost));
    for (const auto& [cost, words] : neighbours) Propose(words);
  }

  void Score(Feature feature, DecodeResult& decoded) {
    std::vector<NBestEntry>& all = list_.entries;
    if (all.empty()) return;
    const auto sentences = MapEach(all, [](const NBestEntry& each) {
      Hypothesis sentence{each.words};
      sentence.written = each.written;
      return sentence;
    });
    std::vector<SoundCost> costs = decoded.Score(
        sentences, vocabulary_.LexiconOf(MapEach(all, [](auto& each) { return each.words; })));
    for (int i = 0; i < Size(all); ++i) {
      all[i].features[feature] = static_cast<float>(costs[i].total);
      if (feature == kPretrainedFeature) all[i].word_costs = std::move(costs[i].words);
      all[i].Judge(language_);
    }
    const auto is_impossible = [&](auto& each) { return std::isinf(each.features[feature]); };
    all.erase(std::remove_if(all.begin(), all.end(), is_impossible), all.end());
  }

  NBestList Finish() { return std::move(list_); }

 private:
  void Correct(const Lattice& heard, float trust) {
    // Scoring a sentence takes as long as it is, so a long one gets fewer rivals.
    constexpr int kWordsToScore = 150, kFewest = 4, kMost = 24;
    constexpr float kBeam = 14;
    if (!HoldsSpeech(heard)) return;
    const int count =
        std::clamp(kWordsToScore / Size(pretrained_.hypotheses[0].words), kFewest, kMost);
    for (const Correction& each :
         rescorer_.corrector_.Alternatives(heard, {trust, trust, 0, kBeam}, count))
      Propose(vocabulary_.lexicon().Spellings(each.words));
  }

  float ConfusionCost(const Sentence& words) const {
    return heard_.Cost(words, rescorer_.parts_.edits);
  }

  void Enter(const Sentence& words, const std::string& written) {
    if (words.empty() || !entered_.insert(words).second) return;
    NBestEntry& added = list_.entries.emplace_back(NBestEntry{words, written});
    added.features[kConfusionFeature] = ConfusionCost(words);
  }

  const Rescorer& rescorer_;
  const LanguageModel& language_;
  const Vocabulary& vocabulary_;
  DecodeResult& pretrained_;
  HeardPhones heard_;
  NBestList list_;
  std::set<Sentence> entered_;
};

Rescorer::Rescorer(Parts parts)
    : parts_(std::move(parts)),
      phones_(ConfusionPhones(parts_.language->vocabulary().lexicon().phones())),
      word_graph_(
          BuildWordGraph(parts_.language->vocabulary().lexicon(), parts_.language->Grammar())),
      corrector_(BuildEditTransducer(parts_.edits, phones_), word_graph_) {}

std::shared_ptr<const Recogniser> Rescorer::WithHints(const std::string& hints) const {
  if (parts_.language->is_closed()) return nullptr;
  Parts parts = parts_;
  parts.language = std::make_shared<LanguageModel>(parts.language->WithHints(hints));
  return std::make_shared<Rescorer>(std::move(parts));
}

NBestList Rescorer::Gather(const Speech& speech, DecodeResult& pretrained,
                           const Recogniser* hmms) const {
  constexpr int kFromHmms = 8;
  if (pretrained.hypotheses.empty()) return {};
  Gathering gathering(*this, pretrained);
  gathering.Correct();
  const auto by_hmms = hmms != nullptr ? hmms->Decode(speech, {kFromHmms}) : nullptr;
  if (by_hmms) {
    for (const Hypothesis& each : by_hmms->hypotheses) gathering.Propose(each.words);
  }
  gathering.ProposeNeighbours();
  gathering.Score(kPretrainedFeature, pretrained);
  if (by_hmms) gathering.Score(kHmmFeature, *by_hmms);
  return gathering.Finish();
}

std::unique_ptr<DecodeResult> Rescorer::Decode(const Speech& speech, const Request& request) const {
  std::unique_ptr<DecodeResult> pretrained = parts_.pretrained->Decode(speech, request);
  const NBestList list = Gather(speech, *pretrained, parts_.hmms.get());
  auto decoded =
      std::make_unique<RescoredResult>(std::move(pretrained), list.Weigh(parts_.weights));
  if (decoded->hypotheses.empty()) return decoded;
  Hypothesis& best = decoded->hypotheses[0];
  best.written = parts_.language->Displayed(best.words, best.written);
  const Vocabulary& vocabulary = parts_.language->vocabulary();
  const HeardPhones heard(list.entries[0].words, vocabulary, phones_);
  for (const Phone phone : heard.phones())
    decoded->phones.push_back(vocabulary.lexicon().phones().Name(phone));
  return decoded;
}

}  // namespace meant
