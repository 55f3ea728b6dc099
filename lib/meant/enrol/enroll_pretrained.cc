#include "meant/enrol/enroll_pretrained.h"

#include <algorithm>

#include "meant/enrol/enrolment_tasks.h"
#include "meant/enrol/wrong_texts.h"
#include "meant/language/transcripts.h"

namespace meant {
namespace {

/// Those that can be learnt from, heard by the models as they come.
Segments AllSegments(const PretrainedModels& models, const Vocabulary& vocabulary,
                     const HmmFolds& hmms, Profile& profile, Reporter& reporter) {
  std::vector<int> takes;
  for (int n = 0; n < Size(profile.takes); ++n) {
    // The HMMs have told of any other.
    if (profile.takes[n].seconds > 0 || !profile.hmms) takes.push_back(n);
  }
  Segments all = SegmentsOf(profile, takes, models, reporter);
  NoteLost(all.lost, reporter);
  HearAsTheyCome(models, vocabulary, all.list, profile, reporter);
  std::vector<Segment> unjudged;
  std::copy_if(all.list.begin(), all.list.end(), std::back_inserter(unjudged),
               [](const Segment& each) { return !each.take->misfit; });
  WeighDoubts(hmms.mismatched, unjudged, profile, reporter);
  FindWrongTexts(unjudged, profile, reporter);
  DropMismatched(all.list);
  return all;
}

/// Each adapter takes minutes, so there are only two. A take's segments share one.
Folds TwoFolds(const std::vector<Segment>& segments, const Language& language,
               const Lexicon& spelling) {
  Folds folds(MapEach(segments,
                      [&](const Segment& each) {
                        return CleanWords(each.take->recording.words, spelling);
                      }),
              language, /*any_words=*/true, 2);
  for (int n = 1; n < Size(segments); ++n) {
    if (segments[n].take == segments[n - 1].take) folds.KeepWithLast(n);
  }
  return folds;
}

void TrainHalves(AdapterTrainer& trainer, const std::vector<int>& halved, const Folds& folds,
                 AdaptedModels& adapted, Reporter& reporter) {
  SharedProgress progress(reporter, kTeachingHalvesTask);
  for (const int model : halved) {
    adapted[model].halves.clear();
    for (int fold = 1; fold >= 0 && folds.count() == 2; --fold) {
      adapted[model].halves.push_back(trainer.Train(model, {}, folds.Outside(fold),
                                                    trainer.OptionsFor(model),
                                                    progress.Next(0.5 / Size(halved))));
    }
  }
}

void TrainBlends(AdapterTrainer& trainer, const std::vector<int>& untaught, AdaptedModels& adapted,
                 Reporter& reporter) {
  std::vector<int> chosen;
  for (int n = 0; n < Size(trainer.segments()); ++n) {
    if (!trainer.segments()[n].take->is_mismatched) chosen.push_back(n);
  }
  SharedProgress progress(reporter, kTuningTask);
  for (const int model : untaught) {
    AdaptedModel& own = adapted[model];
    if (chosen.empty()) throw InputError(own.source.name() + " has no recording to learn from");
    LoraOptions options = trainer.OptionsFor(model);
    options.passes = std::max(1, options.passes * 2 / 3);
    options.rate = options.rate * 2 / 3;
    Lora blend = own.halves.empty() ? Lora() : own.halves[0].lora;
    if (!own.halves.empty()) blend.Blend(own.halves[1].lora);
    own.adapter = trainer.Train(model, blend, chosen, options, progress.Next(1.0 / Size(untaught)));
    // It has those of the halves in it too.
    own.adapter.takes =
        MapEach(trainer.segments(), [](const Segment& each) { return each.take->checksum; });
  }
}

}  // namespace

void EnrollPretrained(const PretrainedModels& models, const Language& language,
                      const LanguageModel& g, const HmmFolds& hmms, const AdapterOptions& adapters,
                      const RescoringOptions& rescoring, Profile& profile, Reporter& reporter) {
  const Segments segments = AllSegments(models, g.vocabulary(), hmms, profile, reporter);
  if (!profile.hmms && segments.list.empty() && segments.lost.empty())
    throw InputError("no recording can be used for enrolment");
  std::vector<int> untaught;
  for (int n = 0; n < Size(models); ++n) {
    AdaptedModel& own = profile.pretrained[n];
    if (!own.has_adapter()) untaught.push_back(n);
    // One that was imported just now stands for these takes.
    if (own.is_imported && own.adapter.takes.empty())
      own.adapter.takes =
          MapEach(segments.list, [](const Segment& each) { return each.take->checksum; });
  }
  const Folds folds = TwoFolds(segments.list, language, profile.lexicon);
  AdapterTrainer trainer(models, segments.list, profile, adapters);
  // A new model is judged beside the others, which need halves too unless they were imported.
  std::vector<int> halved;
  for (int n = 0; n < Size(models) && !untaught.empty(); ++n) {
    const AdaptedModel& own = profile.pretrained[n];
    if (!own.has_adapter() || (own.halves.empty() && !own.is_imported)) halved.push_back(n);
  }
  TrainHalves(trainer, halved, folds, profile.pretrained, reporter);
  // What was learnt from all the recordings is worth more than what could be from the rest.
  if (segments.lost.empty() || profile.pretrained_errors[Method::kTuned].reference_length() == 0)
    EnrollRescoring(models, segments.list, folds, hmms, g, rescoring, profile, reporter);
  TrainBlends(trainer, untaught, profile.pretrained, reporter);
}

}  // namespace meant
