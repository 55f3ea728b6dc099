#include "meant/train/train.h"

#include <algorithm>
#include <cmath>

#include "meant/corpus/ngram_estimate.h"
#include "meant/corpus/transcripts.h"
#include "meant/train/phone_statistics.h"

namespace meant {
namespace {

constexpr int kLdaWindow = 7;
constexpr int kLdaDimension = 40;
// The early stages serve only to align the next, and an hour or two is enough for that.
constexpr double kMonophoneFrames = 250'000;
constexpr double kFirstTriphoneFrames = 700'000;

/// Models grow as the square root of their data.
int SizeFor(int chosen, double per_root_frame, double frames) {
  return chosen > 0 ? chosen : static_cast<int>(per_root_frame * std::sqrt(frames));
}

void TrainMonophones(Trainer& trainer, int passes, int gaussians) {
  trainer.StartFlat();
  trainer.Run(
      {"monophones", passes, gaussians, [](int pass) { return pass <= 10 || pass % 2 == 0; }, {}});
}

void TrainTriphones(Trainer& trainer, const TrainingSet& set, const TrainOptions& options) {
  const int states = SizeFor(options.states, 1.15, set.num_frames());
  const int gaussians = SizeFor(options.gaussians, 8.5, set.num_frames());
  const auto now_and_then = [](int pass) { return pass % 7 == 0; };

  trainer.Use(set.Sample(kMonophoneFrames));
  TrainMonophones(trainer, 24, std::min(gaussians, 1000));

  trainer.Use(set.Sample(kFirstTriphoneFrames));
  trainer.Realign();
  trainer.TieStates(2 * states / 3);
  trainer.Run({"triphones", 15, gaussians / 2, now_and_then, {}});

  trainer.Use(set.Sample(set.num_frames()));
  trainer.Realign();
  trainer.EstimateLda(kLdaWindow, kLdaDimension);
  trainer.TieStates(states);
  trainer.Run({"LDA and MLLT", 15, 2 * gaussians / 3, now_and_then, [&](int pass) {
                 if (pass % 2 == 0 && pass <= 10) trainer.UpdateMllt();
               }});

  trainer.Realign();
  trainer.UpdateSpeakerTransforms();
  trainer.TieStates(states);
  trainer.Run({"speaker-adaptive training", 20, gaussians, now_and_then, [&](int pass) {
                 if (pass == 2 || pass == 5 || pass == 10) trainer.UpdateSpeakerTransforms();
               }});
}

void ReportUnaligned(const TrainingSet& set, const Trainer& trainer, Reporter& reporter) {
  for (int utterance = 0; utterance < set.size(); ++utterance) {
    if (!trainer.alignments()[utterance].empty()) continue;
    const Recording& recording = set[utterance].recording;
    reporter.Note(recording.origin + ": " + recording.audio.path +
                  " could not be aligned to its transcript; left out");
  }
}

void KeepTrainingText(const TrainingSet& set, Model& model) {
  std::vector<std::vector<std::string>> sentences(set.size());
  for (int utterance = 0; utterance < set.size(); ++utterance) {
    sentences[utterance] = set.lexicon().Spellings(set[utterance].words);
  }
  model.grammar = EstimateNgrams(sentences, {});
  model.lexicon = Restrict(set.lexicon(), model.grammar.vocabulary);
}

}  // namespace

MfccOptions DefaultMfccOptions(int sample_rate) {
  MfccOptions options = MfccOptions::Kaldi(sample_rate);
  options.dynamic_range_db = 55;
  return options;
}

Model Train(const std::vector<Recording>& recordings, const Lexicon& lexicon,
            const TrainOptions& options, Reporter& reporter) {
  Model model;
  model.phones = lexicon.phones();
  model.front_end.mfcc = options.mfcc;
  model.front_end.analysis = options.analysis;
  const TrainingSet set(recordings, lexicon, model.front_end, reporter);
  Trainer trainer(set, model, options.algorithm, reporter);
  if (options.context == PhoneContext::kMonophone) {
    TrainMonophones(trainer, 36, SizeFor(options.gaussians, 3, set.num_frames()));
  } else {
    TrainTriphones(trainer, set, options);
  }
  trainer.Realign();
  ReportUnaligned(set, trainer, reporter);
  if (options.context == PhoneContext::kTriphone) trainer.SeparateAdaptiveGmms();

  model.phone_bigram = EstimatePhoneBigram(trainer.alignments(), model.phones.size());
  model.si_confusions = EstimateSiConfusions(set, trainer.alignments(), model, reporter);
  KeepTrainingText(set, model);
  if (options.hybrid.epochs > 0) {
    model.network = TrainNetwork(set, trainer.alignments(), model, options.hybrid, reporter);
  }
  return model;
}

void TrainHybrid(const std::vector<Recording>& recordings, const Lexicon& lexicon,
                 const HybridOptions& options, Model& model, Reporter& reporter) {
  const TrainingSet set(recordings, lexicon, model.front_end, reporter);
  Model aligning = model;
  Trainer trainer(set, aligning, Algorithm::kViterbi, reporter);
  trainer.Realign();
  if (model.adaptive_gmms) {
    aligning.gmms = *model.adaptive_gmms;
    trainer.UpdateSpeakerTransforms();
    trainer.UpdateSpeakerTransforms();
    trainer.Realign();
  }
  ReportUnaligned(set, trainer, reporter);
  model.network = TrainNetwork(set, trainer.alignments(), model, options, reporter);
}

}  // namespace meant
