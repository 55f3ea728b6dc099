#include "meant/hmm/train/train.h"

#include <algorithm>
#include <cmath>

#include "meant/language/ngram_estimate.h"

namespace meant {
namespace {

constexpr int kLdaWindow = 9;
constexpr int kLdaDimension = 40;
// The early stages serve only to align the next, and an hour or two is enough for that.
constexpr double kMonophoneFrames = 100'000;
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

void TrainTriphones(Trainer& trainer, const TrainOptions& options) {
  // Under a few hours, that law would give each state and Gaussian too few frames.
  const double frames = trainer.num_frames();
  const int states = SizeFor(options.states, std::min(1.15, std::sqrt(frames) / 500), frames);
  const int gaussians = SizeFor(options.gaussians, std::min(8.5, std::sqrt(frames) / 140), frames);
  const auto now_and_then = [](int pass) { return pass % 5 == 0; };

  trainer.Use(kMonophoneFrames);
  TrainMonophones(trainer, 16, std::min(gaussians, 500));

  trainer.Use(kFirstTriphoneFrames);
  trainer.Realign();
  trainer.TieStates(2 * states / 3);
  trainer.Run({"triphones", 7, gaussians / 3, now_and_then, {}});

  trainer.Use(trainer.num_frames());
  trainer.Realign();
  trainer.EstimateLda(kLdaWindow, kLdaDimension);
  trainer.TieStates(states);
  trainer.Run({"LDA and MLLT", 8, gaussians / 2, now_and_then, [&](int pass) {
                 if (pass <= 4) trainer.UpdateMllt();
               }});

  trainer.Realign();
  trainer.UpdateSpeakerTransforms();
  trainer.TieStates(states);
  trainer.Run({"speaker-adaptive training", 12, gaussians, now_and_then, [&](int pass) {
                 if (pass == 2 || pass == 6) trainer.UpdateSpeakerTransforms();
               }});
}

void ReportUnaligned(const Workers& workers, Reporter& reporter) {
  workers.ForEachUtterance([&](const Shard::Member& utterance) {
    if (!utterance.alignment.empty()) return;
    reporter.Note(utterance.recording.origin + ": " + utterance.recording.audio.path +
                  " could not be aligned to its transcript; left out");
  });
}

void KeepTrainingText(const Workers& workers, Model& model) {
  std::vector<std::vector<std::string>> sentences;
  workers.ForEachUtterance([&](const Shard::Member& utterance) {
    sentences.push_back(model.lexicon.Spellings(utterance.words));
  });
  model.grammar = EstimateNgrams(sentences, {});
  model.lexicon = Restrict(model.lexicon, model.grammar.vocabulary);
}

std::unique_ptr<Workers> MakeWorkers(const ClusterOptions& cluster, Reporter& reporter) {
  return cluster.runner.empty() ? MakeLocalWorkers() : MakeClusterWorkers(cluster, reporter);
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
  model.front_end.mfcc = Mfcc(options.mfcc);
  model.front_end.analysis = options.analysis;
  const auto workers = MakeWorkers(options.cluster, reporter);
  Trainer trainer(recordings, lexicon, options.algorithm, *workers, model, reporter);
  if (options.context == PhoneContext::kMonophone) {
    TrainMonophones(trainer, 36, SizeFor(options.gaussians, 3, trainer.num_frames()));
  } else {
    TrainTriphones(trainer, options);
  }
  trainer.Realign();
  ReportUnaligned(*workers, reporter);
  if (options.context == PhoneContext::kTriphone) trainer.SeparateAdaptiveGmms();
  trainer.DescribePhoneLoop();
  KeepTrainingText(*workers, model);
  if (options.hybrid.epochs > 0) {
    model.network = TrainNetwork(*workers, model, options.hybrid, reporter);
  }
  return model;
}

void TrainHybrid(const std::vector<Recording>& recordings, const Lexicon& lexicon,
                 const TrainOptions& options, Model& model, Reporter& reporter) {
  const auto workers = MakeWorkers(options.cluster, reporter);
  Model aligning = model;
  Trainer trainer(recordings, lexicon, Algorithm::kViterbi, *workers, aligning, reporter);
  trainer.Realign();
  if (model.adaptive_gmms) {
    aligning.gmms = *model.adaptive_gmms;
    trainer.UpdateSpeakerTransforms();
    trainer.UpdateSpeakerTransforms();
    trainer.Realign();
  }
  ReportUnaligned(*workers, reporter);
  model.network = TrainNetwork(*workers, model, options.hybrid, reporter);
}

}  // namespace meant
