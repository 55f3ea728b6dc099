#include "meant/speaker/recogniser.h"

#include "meant/acoustic/cached_scorer.h"
#include "meant/acoustic/gmm_scorer.h"
#include "meant/confusion/corrector.h"
#include "meant/confusion/transducer.h"
#include "meant/graph/word_graph.h"
#include "meant/speaker/phrase_templates.h"

namespace meant {
namespace {

PackedGmms PaperGmms(const Profile& profile, bool adapted) {
  return {profile.model.gmms, adapted ? profile.paper.mllr.means : profile.model.gmms.means};
}

std::unique_ptr<FrameScorer> Scorer(const PackedGmms& gmms, const Matrix& features) {
  return std::make_unique<CachedScorer>(std::make_unique<GmmScorer>(gmms, features));
}

/// base and mllr.
class PlainRecogniser final : public Recogniser {
 public:
  PlainRecogniser(const Profile& profile, Method method)
      : gmms_(PaperGmms(profile, method == Method::kMllr)),
        decoders_(profile.model.hmms, profile.word_graph),
        weights_(profile.tunings[method].weights()) {}

  Recognition Recognise(const Matrix& features, int num_answers) const override {
    return RecogniseWords(decoders_, Scorer(gmms_, features), weights_, kFullContext, num_answers);
  }

 private:
  PackedGmms gmms_;
  TwoPassDecoders decoders_;
  Weights weights_;
};

/// metamodel and wfst: hear phones, then correct them.
class CorrectingRecogniser final : public Recogniser {
 public:
  CorrectingRecogniser(const Profile& profile, Method method, const StaticGraph& confusions)
      : hearing_(profile.paper.options.hearing),
        gmms_(PaperGmms(profile, hearing_.adapted)),
        phone_loop_(profile.model),
        word_decoders_(profile.model.hmms, profile.word_graph),
        plain_graph_(WithoutPositions(profile.word_graph, profile.model.phones.size())),
        corrector_(confusions, plain_graph_),
        options_(profile.tunings[method].ForCorrector()) {}

  Recognition Recognise(const Matrix& features, int num_answers) const override {
    auto scorer = Scorer(gmms_, features);
    Heard heard =
        hearing_.from_words ? HearWords(*scorer) : phone_loop_.Hear(*scorer, hearing_.lattice);
    return {num_answers > 1 ? corrector_.Alternatives(heard.lattice, options_, num_answers)
                            : std::vector{corrector_.Correct(heard.lattice, options_)},
            std::move(heard.phones), std::move(scorer)};
  }

 private:
  /// With the weights of the folds, since the confusions were counted under them.
  Heard HearWords(FrameScorer& scorer) const {
    const Weights weights = UsualTuning(Method::kMllr).weights();
    return HeardIn(
        word_decoders_.Decode(scorer, WordSearch(weights, hearing_.lattice), kFullContext).lattice,
        weights, hearing_.lattice);
  }

  HearingOptions hearing_;
  PackedGmms gmms_;
  PhoneRecogniser phone_loop_;
  TwoPassDecoders word_decoders_;
  StaticGraph plain_graph_;
  Corrector corrector_;
  CorrectionOptions options_;
};

class PersonalRecogniser final : public Recogniser {
 public:
  explicit PersonalRecogniser(const Profile& profile)
      : weights_(profile.tunings[Method::kBest].weights()),
        context_share_(profile.personal.context_share),
        acoustics_(profile.model, profile.personal),
        decoders_(IntegratedDecoders(acoustics_.hmms(), profile.personal.confusions,
                                     profile.tunings[Method::kBest].confusion_scale,
                                     profile.word_graph)),
        templates_(profile.personal.transform) {
    if (!profile.personal.uses_templates) return;
    for (const Take& take : profile.takes) {
      templates_.Add(take.words, profile.model.front_end.Features(take.cepstra, profile.mean));
    }
  }

  Recognition Recognise(const Matrix& features, int num_answers) const override {
    std::unique_ptr<FrameScorer> scorer = acoustics_.Scorer(features);
    const auto search = [&](bool with_lattice) {
      return decoders_.Decode(*scorer, PersonalSearch(weights_, with_lattice), context_share_)
          .lattice;
    };
    Lattice lattice = search(num_answers > 1);
    const Path best = BestPath(lattice, weights_);
    if (!templates_.Has(best.words)) {
      return {Answers(lattice, weights_, num_answers), best.SpeechPhones(), std::move(scorer)};
    }
    if (num_answers == 1) lattice = search(true);
    std::vector<Correction> answers =
        Answers(lattice, weights_, std::max(num_answers, PhraseTemplates::kContenders));
    templates_.Rescore(features, weights_.acoustic_scale, answers);
    answers.resize(std::min(Size(answers), num_answers));
    return {std::move(answers), best.SpeechPhones(), std::move(scorer)};
  }

 private:
  Weights weights_;
  float context_share_;
  PersonalAcoustics acoustics_;
  TwoPassDecoders decoders_;
  PhraseTemplates templates_;
};

}  // namespace

std::unique_ptr<Recogniser> MakeRecogniser(const Profile& profile, Method method,
                                           std::optional<float> si_weight) {
  if (method == Method::kBest) method = profile.best;
  const PaperSystem& paper = profile.paper;
  switch (method) {
    case Method::kBest:
      return std::make_unique<PersonalRecogniser>(profile);
    case Method::kMetamodel:
      return std::make_unique<CorrectingRecogniser>(profile, method, paper.metamodels);
    case Method::kWfst:
      return std::make_unique<CorrectingRecogniser>(
          profile, method,
          si_weight ? BuildConfusionTransducer(Smooth(paper.counts, profile.model.si_confusions,
                                                      paper.options.Smoothing(*si_weight)))
                    : paper.wfst);
    default:
      return std::make_unique<PlainRecogniser>(profile, method);
  }
}

Recognition RecogniseWords(const TwoPassDecoders& decoders, std::unique_ptr<FrameScorer> scorer,
                           const Weights& weights, float context_share, int num_answers) {
  const Lattice lattice =
      decoders.Decode(*scorer, WordSearch(weights, num_answers > 1), context_share).lattice;
  return {Answers(lattice, weights, num_answers), BestPath(lattice, weights).SpeechPhones(),
          std::move(scorer)};
}

}  // namespace meant
