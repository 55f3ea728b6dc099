#include "meant/enrol/enroll_hmms.h"

#include "meant/base/parallel.h"
#include "meant/base/text.h"
#include "meant/confusion/corrector.h"
#include "meant/enrol/enrolment_tasks.h"
#include "meant/enrol/folds.h"
#include "meant/enrol/take_checker.h"
#include "meant/enrol/takes.h"
#include "meant/profile/default_weights.h"
#include "meant/session/session.h"

namespace meant {
namespace {

/// What the HMM methods learn from and are tried on, and how each has done.
struct HmmStudy {
  HmmStudy(const Language& language, HmmSystem& hmms, const Profile& profile, Reporter& reporter)
      : model(hmms.model),
        lexicon(profile.lexicon),
        data(AlignTakes(model, lexicon, profile.takes, hmms.takes, reporter,
                        profile.pretrained.empty() ? "" : " by the HMMs")),
        folds(MapEach(data.takes,
                      [&](const AlignedTake& each) { return lexicon.Spellings(each.take->words); }),
              language, /*any_words=*/false),
        graphs(folds.WordGraphs(reporter)),
        personal(folds.count()) {
    for (int fold = 0; fold < folds.count(); ++fold) {
      const bool is_new = fold == 0 || graphs[fold] != graphs[0];
      spaces.push_back(is_new
                           ? std::make_shared<SearchSpace>(model, lexicon, *graphs[fold], data.mean)
                           : spaces[0]);
    }
  }

  /// What a recogniser that has not learnt from the takes inside a fold makes of them.
  void Try(int fold, const std::shared_ptr<const Recogniser>& recogniser,
           std::vector<Trial>& trials) const {
    SessionOptions options;
    options.details.for_tuning = true;
    folds.ForEachInside(fold, [&](int take) {
      trials[take].answers =
          internal::Session({recogniser}, options).Accept({{}, data.takes[take].take->cepstra});
    });
  }

  std::shared_ptr<const Recogniser> Personal(int fold, const Tuning& tuning) const {
    const auto takes =
        MapEach(folds.Outside(fold), [&](int take) { return data.takes[take].take; });
    return MakePersonalRecogniser(spaces[fold], personal[fold], takes, tuning);
  }

  const Model& model;
  const Lexicon& lexicon;
  const AlignedTakes data;
  const Folds folds;
  /// By fold.
  const std::vector<std::shared_ptr<const StaticGraph>> graphs;
  std::vector<PersonalSystem> personal;
  std::vector<std::shared_ptr<const SearchSpace>> spaces;
  std::map<Method, Tuned> tuned;
  /// Those of the personal system.
  std::vector<Trial> personal_trials;
};

/// Judges `base` and `mllr`. Returns the phones that were heard in each take when it was held out.
std::vector<Heard> LearnMllr(HmmStudy& study, PaperSystem& system, Reporter& reporter) {
  const Model& model = study.model;
  const Folds& folds = study.folds;
  const RegressionTree tree = BuildRegressionTree(model.hmms, model.gmms);
  const PhoneRecogniser phones(model, system.options.phone_decoding);
  std::vector<Trial> base = folds.BlankTrials(), adapted = base;
  std::vector<Heard> heard(base.size());
  ProgressCounter progress(reporter, kListeningTask, Size(heard));
  ParallelFor(folds.count() + 1, [&](int fold) {
    MllrResult mllr = AdaptByMllr(model, tree, study.data, folds.Outside(fold));
    if (fold == folds.count()) {
      system.mllr = std::move(mllr);
      return;
    }
    const auto& space = study.spaces[fold];
    study.Try(fold, MakePlainRecogniser(space, model.gmms.means, kDefaultPlainTuning), base);
    study.Try(fold, MakePlainRecogniser(space, mllr.means, kDefaultPlainTuning), adapted);
    const PackedGmms gmms(model.gmms,
                          system.options.phone_decoding.adapted ? mllr.means : model.gmms.means);
    folds.ForEachInside(fold, [&](int take) {
      heard[take] =
          phones.Hear(*CachedGmmScorer(gmms, study.data.takes[take].features), &space->decoders);
      progress.Step();
    });
  });
  study.tuned[Method::kBase] = Tune(base, kDefaultPlainTuning);
  study.tuned[Method::kMllr] = Tune(adapted, kDefaultPlainTuning);
  return heard;
}

/// Learns and judges `wfst` and `metamodel`, and chooses λ if it was not given.
void LearnCorrection(HmmStudy& study, const std::vector<Heard>& heard, PaperSystem& system) {
  constexpr int kAnswersToRescore = 40;
  const Model& model = study.model;
  const Folds& folds = study.folds;
  const auto pairs = [&](int fold) {
    std::vector<PhonePair> outside;
    for (const int take : folds.Outside(fold))
      outside.push_back({PhonesOf(study.data.takes[take].alignment), heard[take].phones});
    return outside;
  };
  const std::vector<ConfusionCounts> counts = ParallelMap(folds.count() + 1, [&](int fold) {
    return CountConfusions(pairs(fold), ConfusionPhones(model.phones), model.si_confusions,
                           system.options.Counting());
  });
  const auto transducer = [&](Method method, int fold, float lambda) {
    return method == Method::kWfst ? BuildWfst(counts[fold], model, system.options, lambda)
                                   : BuildMetamodels(pairs(fold), model, system.options, lambda);
  };
  const auto judge = [&](Method method, float lambda) {
    std::vector<Trial> trials = folds.BlankTrials();
    ParallelFor(folds.count(), [&](int fold) {
      const Corrector corrector(transducer(method, fold, lambda), study.spaces[fold]->PlainGraph());
      folds.ForEachInside(fold, [&](int take) {
        trials[take].answers =
            Spelt(corrector.Alternatives(heard[take].lattice,
                                         ForCorrector(kDefaultCorrectingTuning), kAnswersToRescore),
                  study.lexicon);
      });
    });
    return Tune(trials, kDefaultCorrectingTuning);
  };

  std::optional<float>& lambda = system.options.si_weight;
  const std::vector<float> lambdas = lambda ? std::vector{*lambda} : std::vector{0.25F, 0.6F};
  const std::vector<Tuned> by_lambda =
      ParallelMap(Size(lambdas), [&](int n) { return judge(Method::kWfst, lambdas[n]); });
  const int choice = IsClearlyBetter(by_lambda.back().errors, by_lambda[0].errors, 1) ? 1 : 0;
  lambda = lambdas[choice];
  study.tuned[Method::kWfst] = by_lambda[choice];
  study.tuned[Method::kMetamodel] = judge(Method::kMetamodel, *lambda);
  system.counts = counts.back();
  system.wfst = transducer(Method::kWfst, folds.count(), *lambda);
  system.metamodels = transducer(Method::kMetamodel, folds.count(), *lambda);
}

void LearnPersonalSystem(HmmStudy& study, const PersonalOptions& options, HmmSystem& hmms,
                         ConfusionCounts& habits, Reporter& reporter) {
  const Folds& folds = study.folds;
  const PersonalTrainer trainer(study.model, study.lexicon, study.data, options);
  const Tuning defaults = DefaultPersonalTuning(study.lexicon);
  std::vector<Trial> trials = folds.BlankTrials();
  std::vector<PhonePair> said;
  ProgressCounter progress(reporter, kAdaptingTask, folds.count() + 1);
  ParallelFor(folds.count() + 1, [&](int fold) {
    if (fold == folds.count()) {
      hmms.personal = trainer.Adapt(folds.Outside(fold), folds.words_come_again(), &said);
    } else {
      study.personal[fold] = trainer.Adapt(folds.Outside(fold), folds.words_come_again(), nullptr);
      study.Try(fold, study.Personal(fold, defaults), trials);
    }
    progress.Step();
  });
  const ConfusionPhones phones(study.model.phones);
  if (!said.empty()) habits = CountConfusions(said, phones, study.model.si_confusions);
  for (int n = 0; n < Size(said); ++n)
    hmms.takes[study.data.takes[n].take - hmms.takes.data()].heard =
        SpeechOnly(said[n], phones).heard;
  const Tuned with_templates = Tune(trials, defaults);
  study.personal_trials = trials;
  for (Trial& trial : trials) {
    for (Hypothesis& answer : trial.answers) answer.acoustic_cost -= answer.template_cost;
  }
  const Tuned without = Tune(trials, defaults);
  if (IsClearlyBetter(without.errors, with_templates.errors)) hmms.personal.uses_templates = false;
  study.tuned[Method::kPersonal] = hmms.personal.uses_templates ? with_templates : without;
  for (PersonalSystem& system : study.personal)
    system.uses_templates &= hmms.personal.uses_templates;
}

/// Tries each fold again, under the weights that the other folds choose.
std::vector<Attempt> HmmAttempts(const HmmStudy& study) {
  constexpr int kRivals = 50;
  const Folds& folds = study.folds;
  std::vector<Attempt> attempts(study.personal_trials.size());
  ParallelFor(folds.count() > 1 ? folds.count() : 0, [&](int fold) {
    const auto others =
        MapEach(folds.Outside(fold), [&](int take) { return study.personal_trials[take]; });
    const auto recogniser =
        study.Personal(fold, Tune(others, DefaultPersonalTuning(study.lexicon)).tuning);
    folds.ForEachInside(fold, [&](int take) {
      Speech speech{{}, study.data.takes[take].take->cepstra};
      speech.is_own = true;
      const auto decoded = recogniser->Decode(speech, {kRivals});
      attempts[take] = {study.personal_trials[take].said, decoded->hypotheses};
      if (!decoded->hypotheses.empty())
        attempts[take].confidence_features = decoded->FeaturesOfBest();
    });
  });
  return attempts;
}

/// The personal system, unless another method clearly beats it.
Method ChooseBest(const std::map<Method, Tuned>& tuned) {
  Method best = Method::kPersonal;
  for (const auto& [method, rival] : tuned) {
    if (IsClearlyBetter(rival.errors, tuned.at(Method::kPersonal).errors) &&
        Sum(rival.errors).errors() < Sum(tuned.at(best).errors).errors()) {
      best = method;
    }
  }
  return best;
}

}  // namespace

HmmFolds EnrollHmms(const Language& language, const PaperOptions& paper,
                    const PersonalOptions& personal, HmmSystem& hmms, Profile& profile,
                    Reporter& reporter) {
  const auto study = std::make_shared<HmmStudy>(language, hmms, profile, reporter);
  const Folds& folds = study->folds;
  hmms.paper.options = paper;
  LearnCorrection(*study, LearnMllr(*study, hmms.paper, reporter), hmms.paper);
  profile.habits = hmms.paper.counts;
  LearnPersonalSystem(*study, personal, hmms, profile.habits, reporter);

  profile.grammar = folds.Grammar(folds.count());
  hmms.takes_when_trained = Size(hmms.takes);
  hmms.mean = study->data.mean;
  hmms.word_graph = *study->graphs.back();
  for (const auto& [method, tuned] : study->tuned)
    hmms.methods[method] = {tuned.tuning, Sum(tuned.errors)};
  hmms.best = ChooseBest(study->tuned);
  hmms.attempts = HmmAttempts(*study);
  hmms.estimate =
      WerEstimate::From(hmms.attempts, DefaultWeights::Shipped().hmm_curves,
                        /*knows_no_other_words=*/!language.grammar && language.extra_words.empty());
  if (profile.pretrained.empty()) return {};

  Recognisers by_fold;
  for (int fold = 0; fold < folds.count(); ++fold) {
    const auto recogniser = study->Personal(fold, study->tuned[Method::kPersonal].tuning);
    // It keeps the study, whose parts it refers to.
    by_fold.emplace_back(recogniser.get(), [study, recogniser](const Recogniser* /*kept*/) {});
  }
  Recognisers without(hmms.takes.size(), by_fold[0]);
  for (int n = 0; n < Size(study->data.takes); ++n)
    without[study->data.takes[n].take - hmms.takes.data()] = by_fold[folds.FoldOf(n)];
  return {std::move(without), study->data.mismatched};
}

void JudgeByHmms(const std::vector<int>& added, HmmSystem& hmms, Profile& profile,
                 Reporter& reporter) {
  constexpr int kPeers = 20;
  std::vector<int> chosen = added;
  for (const int n : profile.RecentFirst()) {
    if (Size(chosen) < Size(added) + kPeers && profile.takes[n].batch < profile.LastBatch())
      chosen.push_back(n);
  }
  std::vector<HmmTake> own = MapEach(chosen, [&](int n) { return hmms.takes[n]; });
  const AlignedTakes aligned =
      AlignTakes(hmms.model, profile.lexicon,
                 MapEach(chosen, [&](int n) { return profile.takes[n]; }), own, reporter, "");
  const TakeChecker checker(profile.lexicon);
  for (int i = 0; i < Size(added); ++i) {
    Take& take = profile.takes[added[i]];
    take.is_mismatched = aligned.mismatched.count(i) > 0;
    if (!own[i].words.empty() &&
        checker.StopsEarly(ReadAudioAgain(take), Join(take.recording.words, " "))) {
      reporter.Note(take.recording.audio.path +
                    " holds only the start of its transcript; left out");
      take.is_mismatched = true;
    }
    if (take.is_mismatched || own[i].words.empty()) hmms.takes[added[i]].words.clear();
  }
}

}  // namespace meant
