#include "meant/enrol/enroll_rescoring.h"

#include "meant/base/parallel.h"
#include "meant/enrol/enrolment_tasks.h"
#include "meant/enrol/wrong_texts.h"
#include "meant/language/transcripts.h"
#include "meant/pretrained/pretrained_recogniser.h"
#include "meant/profile/default_weights.h"
#include "meant/session/methods.h"

namespace meant {
namespace {

/// Decodes each segment with what the other half of them taught.
struct HeldOutDecoder {
  /// For each half of a model's adapters.
  std::array<std::shared_ptr<const Recogniser>, 2> HalvesOf(int model) const {
    const AdaptedModel& own = profile.pretrained[model];
    const auto with = [&](int half) {
      return MakeRecogniser(
          models[model]->With(own.uses_adapter ? own.halves[half].lora : Lora(), "the profile"),
          &language.vocabulary().lexicon());
    };
    return {with(0), with(1)};
  }

  /// Fills `system.held_out`, and the segments' misfits. Returns each model's own errors in each
  /// segment.
  std::vector<std::vector<ErrorCounts>> Decode(const FeatureVector& weights,
                                               RescoringSystem& system, Reporter& reporter) const {
    const Vocabulary& vocabulary = language.vocabulary();
    const auto said = [&](int n) { return CleanWords(segments[n].words, vocabulary.lexicon()); };
    system.held_out.clear();
    for (int n = 0; n < Size(segments); ++n)
      system.held_out.push_back(
          {vocabulary.Spelling(said(n)), {}, folds.FoldOf(n), segments[n].take->checksum});
    const auto halves = ParallelMap(Size(models), [&](int model) { return HalvesOf(model); });
    std::vector errors(models.size(), std::vector<ErrorCounts>(segments.size()));
    ProgressCounter progress(reporter, kTryingTunedTask, Size(segments));
    for (const int fold : {0, 1}) {
      const auto biased = std::make_shared<LanguageModel>(language);
      biased->Bias(WordsOutside(fold, system.held_out), DefaultWeights::Shipped().language);
      const Rescorer rescorer({{}, nullptr, biased, system.edits, weights});
      folds.ForEachInside(fold, [&](int n) {
        const Take& take = *segments[n].take;
        // An adapter from an earlier enrolment may have had other folds.
        Recognisers unaware;
        for (int model = 0; model < Size(models); ++model)
          unaware.push_back(
              halves[model][profile.pretrained[model].halves[0].HasLearnt(take.checksum) ? 1 : 0]);
        Speech speech{segments[n].ReadAudio()};
        speech.is_own = true;
        Pool pool(unaware, speech, &vocabulary);
        for (int model = 0; model < Size(models); ++model)
          errors[model][n] = ErrorsOfBest(said(n), pool.ProposalsOf(model));
        rescorer.Gather(
            speech, system.uses_hmms ? hmms.without[&take - profile.takes.data()].get() : nullptr,
            pool);
        segments[n].misfit = segments[n].MisfitBy(pool.results(), vocabulary.locale());
        system.held_out[n].list = std::move(pool.list);
        progress.Step();
      });
    }
    return errors;
  }

  const PretrainedModels& models;
  std::vector<Segment>& segments;
  const Folds& folds;
  const HmmFolds& hmms;
  const LanguageModel& language;
  const Profile& profile;
};

ErrorCounts ErrorsAsHeard(const std::vector<HeldOut>& recordings) {
  return Sum(MapEach(recordings, [](const HeldOut& each) {
    return CountErrors(each.said,
                       each.list.entries.empty() ? Sentence() : each.list.entries[0].words);
  }));
}

}  // namespace

LanguageModel LanguageToJudgeBy(const Profile& profile) {
  Language own = profile.language();
  own.biasing.confirmed.clear();
  return {own, ShippedGeneralLanguage(profile.lexicon)};
}

void EnrollRescoring(const PretrainedModels& models, std::vector<Segment> segments,
                     const Folds& folds, const HmmFolds& hmms, const LanguageModel& language,
                     const RescoringOptions& options, Profile& profile, Reporter& reporter) {
  if (segments.empty() ||
      !Every(profile.pretrained, [](auto& each) { return each.halves.size() == 2; }))
    return;
  const WeightPrior prior = DefaultWeights::Shipped().For(ModelTypesOf(profile.pretrained)).weights;
  RescoringSystem& system = profile.rescoring;
  system.edits = RescoringSystem::Generic(profile.lexicon.phones()).edits;
  for (AdaptedModel& each : profile.pretrained) each.uses_adapter = true;
  const HeldOutDecoder decoder{models, segments, folds, hmms, language, profile};
  std::vector<std::vector<ErrorCounts>> tuned = decoder.Decode(prior.mean, system, reporter);
  FindWrongTexts(segments, profile, reporter);
  profile.pretrained_errors[Method::kTuned] = ErrorsAsHeard(system.held_out);
  std::vector<ErrorCounts> as_they_come;
  for (int model = 0; model < Size(models); ++model) {
    auto errors = MapEach(
        segments, [&](const Segment& each) { return each.ErrorsOf(model, profile.lexicon); });
    for (int n = 0; n < Size(segments); ++n) {
      if (segments[n].take->is_mismatched) errors[n] = tuned[model][n] = {};
    }
    as_they_come.push_back(Sum(errors));
    if (!IsClearlyBetter(errors, tuned[model])) continue;
    profile.pretrained[model].uses_adapter = false;
    reporter.Note("the adapter did clearly worse than " + profile.pretrained[model].source.name() +
                  " as it comes, so best does without it");
  }
  // They were not asked about each other's sentences, so the best of them stands for all.
  profile.pretrained_errors[Method::kPretrained] =
      as_they_come[ArgMin(MapEach(as_they_come, [](auto& each) { return each.errors(); }))];
  if (!Every(profile.pretrained, [](auto& each) { return each.uses_adapter; }))
    decoder.Decode(prior.mean, system, reporter);
  for (const Segment& each : segments) {
    if (each.take->is_mismatched) system.Forget(each.take->checksum);
  }
  profile.pretrained_errors[Method::kRescored] = FitRescoring(language, options, profile);
}

ErrorCounts FitRescoring(LanguageModel language, const RescoringOptions& options,
                         Profile& profile) {
  const DefaultWeights::System defaults =
      DefaultWeights::Shipped().For(ModelTypesOf(profile.pretrained));
  const WeightPrior& prior = defaults.weights;
  RescoringSystem& system = profile.rescoring;
  system.Judge(language, DefaultWeights::Shipped().language);
  if (options.own_confusions) system.LearnConfusions(language.vocabulary());

  const auto weights_outside = [&](int half) {
    return options.own_weights ? FitWeights(system.MarkedOutside(half), prior) : prior.mean;
  };
  system.offsets = weights_outside(RescoringSystem::kNoHalf);
  for (int i = 0; i < Size(prior.mean); ++i) system.offsets[i] -= prior.mean[i];
  const std::vector<Attempt> attempts =
      AttemptsOf(system.held_out, {weights_outside(0), weights_outside(1)});
  profile.pretrained_estimate = WerEstimate::From(attempts, defaults.curves);
  profile.pretrained_estimate.calibration.AllowFor(ErrorsAsHeard(system.held_out));
  return Sum(MapEach(attempts, [](const Attempt& each) { return each.errors(); }));
}

std::vector<Attempt> AttemptsOf(const std::vector<HeldOut>& recordings,
                                const std::array<FeatureVector, 2>& weights) {
  return MapEach(recordings, [&](const HeldOut& each) {
    auto [hypotheses, features] = each.list.Weigh(weights[each.half]);
    return Attempt{each.said, std::move(hypotheses), std::move(features)};
  });
}

}  // namespace meant
