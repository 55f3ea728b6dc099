#include <algorithm>
#include <cmath>

#include "meant/graph/composed_graph.h"
#include "meant/hmm/personal_system.h"
#include "meant/hmm/phrase_templates.h"

namespace meant {
namespace {

/// Decoders of C∘D∘G, or of D∘G alone if there is no C.
TwoPassDecoders IntegratedDecoders(const HmmSet& hmms, const std::optional<StaticGraph>& confusions,
                                   float confusion_scale, const StaticGraph& word_graph) {
  if (!confusions) return {hmms, word_graph};
  return {hmms,
          [&c = *confusions, confusion_scale, &word_graph] {
            return std::make_shared<ComposedGraph>(c, confusion_scale, word_graph);
          },
          word_graph.num_arcs()};
}

class PersonalRecogniser final : public HmmRecogniser {
 public:
  PersonalRecogniser(std::shared_ptr<const SearchSpace> space, const PersonalSystem& system,
                     const std::vector<const HmmTake*>& takes, const Tuning& tuning)
      : HmmRecogniser(std::move(space), tuning),
        system_(system),
        acoustics_(space_->model, system),
        decoders_(IntegratedDecoders(acoustics_.hmms(), system.confusions, tuning.confusion_scale,
                                     space_->word_graph)),
        templates_(system.transform) {
    int phones = 0;
    for (const HmmTake* take : takes) {
      typical_phone_frames_ += LoudFrames(take->cepstra);
      for (const Word word : take->words) phones += space_->lexicon.FewestPhones(word);
    }
    typical_phone_frames_ /= std::max(phones, 1);
    if (!system.uses_templates) return;
    for (const HmmTake* take : takes) {
      templates_.Add(space_->lexicon.Spellings(take->words), space_->Features(take->cepstra));
    }
  }

 private:
  Found Search(const Matrix& cepstra, const Request& request) const override {
    const Matrix features = space_->Features(cepstra);
    std::unique_ptr<FrameScorer> scorer = acoustics_.Scorer(features);
    if (request.count == 0) return {{}, {}, std::move(scorer)};
    Lattice lattice = Decode(*scorer, NeedsLattice(request));
    const Path best = BestPath(lattice, ForSearch(tuning_));
    if (!templates_.Has(space_->lexicon.Spellings(best.words))) {
      return {Hypotheses(lattice, space_->lexicon, request), best.SpeechPhones(), std::move(scorer),
              best};
    }
    if (!NeedsLattice(request)) lattice = Decode(*scorer, true);
    std::vector<Hypothesis> answers = Hypotheses(
        lattice, space_->lexicon, {std::max(request.count, PhraseTemplates::kMostRescored)});
    templates_.Rescore(features, tuning_.acoustic_scale, answers);
    if (!request.for_tuning) answers.resize(std::min(Size(answers), request.count));
    return {std::move(answers), best.SpeechPhones(), std::move(scorer), best};
  }

  std::vector<Hypothesis> SearchList(const Matrix& cepstra, FrameScorer& scorer,
                                     const Lexicon& lexicon, const StaticGraph& list,
                                     int count) const override {
    const TwoPassDecoders decoders =
        IntegratedDecoders(acoustics_.hmms(), system_.confusions, tuning_.confusion_scale, list);
    std::vector<Hypothesis> answers = Hypotheses(
        decoders.Decode(scorer, ListSearch(), system_.context_share).lattice, lexicon, {count});
    templates_.Rescore(space_->Features(cepstra), tuning_.acoustic_scale, answers);
    return answers;
  }

  /// The beams are as wide in acoustic costs whatever α is; but never narrower than those under
  /// which the folds chose α, or a rare word could not begin.
  Lattice Decode(FrameScorer& scorer, bool with_lattice) const {
    constexpr float kAcousticBeam = 155;
    const float beam =
        kAcousticBeam *
        std::max(tuning_.acoustic_scale, DefaultPersonalTuning(space_->lexicon).acoustic_scale);
    const SearchOptions search{ForSearch(tuning_), beam, /*max_active=*/2000,
                               /*lattice_beam=*/with_lattice ? beam / 2 : 0, /*boundary_step=*/3};
    return decoders_.Decode(scorer, search, system_.context_share).lattice;
  }

  const PersonalSystem& system_;
  PersonalAcoustics acoustics_;
  TwoPassDecoders decoders_;
  PhraseTemplates templates_;
};

}  // namespace

/// The more words there are to confuse, the less the acoustics can be trusted beside G and C; and
/// the more G weighs, the more words it would drop.
Tuning DefaultPersonalTuning(const Lexicon& lexicon) {
  constexpr float kFewWords = 100;
  constexpr float kManyWords = 2000;
  const float words = std::clamp(static_cast<float>(lexicon.size()), kFewWords, kManyWords);
  const float size = std::log(words / kFewWords) / std::log(kManyWords / kFewWords);
  return {1 / (7 + 8 * size), -size / 2, 1};
}

std::shared_ptr<const Recogniser> MakePersonalRecogniser(std::shared_ptr<const SearchSpace> space,
                                                         const PersonalSystem& system,
                                                         const std::vector<const HmmTake*>& takes,
                                                         const Tuning& tuning) {
  return std::make_shared<PersonalRecogniser>(std::move(space), system, takes, tuning);
}

}  // namespace meant
