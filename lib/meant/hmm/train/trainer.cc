#include "meant/hmm/train/trainer.h"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <numeric>
#include <utility>

#include "meant/base/error.h"
#include "meant/base/multiply.h"
#include "meant/confusion/paper/smoothing.h"
#include "meant/hmm/adapt/map.h"
#include "meant/hmm/train/answers.h"
#include "meant/hmm/train/corpus_shards.h"
#include "meant/hmm/train/reestimation.h"
#include "meant/hmm/train/voice_groups.h"

namespace meant {
namespace {

/// For BuildPhoneLoop, from the shards' alignments.
Matrix EstimatePhoneBigram(const Workers& workers, int num_phones) {
  DoubleMatrix counts(num_phones, num_phones, 0.5);
  workers.ForEachUtterance([&](const Shard::Member& utterance) {
    Phone before = kNoPhone;
    for (const AlignedPhone& aligned : utterance.alignment) {
      ++counts(before, aligned.phone);
      before = aligned.phone;
    }
    ++counts(before, kNoPhone);
  });
  // Atypical speakers make sequences that the training text never does, so none may be very dear.
  constexpr double kEvenShare = 0.1;
  Matrix costs(num_phones, num_phones);
  for (Phone before = 0; before < num_phones; ++before) {
    const double total = std::accumulate(counts.Row(before), counts.Row(before) + num_phones, 0.0);
    for (Phone after = 0; after < num_phones; ++after) {
      costs(before, after) = static_cast<float>(
          -std::log((1 - kEvenShare) * counts(before, after) / total + kEvenShare / num_phones));
    }
  }
  return costs;
}

void ExpectNoAnswer(BinaryReader& /*answer*/) {}

}  // namespace

Trainer::Trainer(const std::vector<Recording>& recordings, const Lexicon& lexicon,
                 Algorithm algorithm, Workers& workers, Model& model, Reporter& reporter)
    : algorithm_(algorithm), workers_(workers), model_(model), reporter_(reporter) {
  model.phones = lexicon.phones();
  model.lexicon =
      DealShards(recordings, lexicon, reporter, [&](const Shard& shard) { workers.Add(shard); });
  if (model.gmms.num_pdfs() == 0) Plant(ContextTree::Monophone(model.phones.size()));
  ProgressCounter progress(reporter, "reading audio, shard", workers.num_shards());
  workers.Run({Task::kReadAudio}, model, [&](BinaryReader& answer) {
    for (const std::string& fault : answer.Strings()) reporter.Note(fault + "; skipped");
    progress.Step();
  });
  workers.ForEachUtterance(
      [&](const Shard::Member& utterance) { num_frames_ += utterance.cepstra.rows; });
  if (num_frames_ == 0) throw InputError("no recording can be used for training");
}

float Trainer::ShareFor(double frames) const {
  return static_cast<float>(std::min(1.0, frames / num_frames_));
}

template <typename Total>
Total Trainer::Sum(const Task& task, Total zero) {
  workers_.Run(task, model_, [&](BinaryReader& answer) { AddAnswer(answer, zero); });
  return zero;
}

GmmStats Trainer::Accumulate(Task::Kind kind, Task::Start start) {
  GmmStats total = Sum({kind, start, share_}, GmmStats(model_.gmms));
  if (total.total_frames == 0) throw InputError("no recording could be aligned to its transcript");
  return total;
}

void Trainer::Update(const GmmStats& stats, int gaussians) {
  const std::vector<double> frames = FramesOfPdfs(model_.gmms, stats);
  model_.hmms.stay_probabilities = ReestimateStays(frames, stats);
  model_.gmms = SplitMixtures(Reestimate(model_.gmms, stats), frames, gaussians);
}

void Trainer::Plant(ContextTree tree) {
  int num_pdfs = 0;
  for (const auto& node : tree.nodes) num_pdfs += node.kind == ContextTree::kLeaf ? 1 : 0;
  model_.hmms = {model_.phones.size(), std::move(tree), std::vector<float>(num_pdfs, 0.5F)};
  model_.gmms = UnitGaussians(num_pdfs, model_.front_end.dimension());
}

void Trainer::StartFlat() {
  Plant(ContextTree::Monophone(model_.phones.size()));
  Update(Accumulate(Task::kSumGaussians, Task::kSpreadEvenly), 0);
}

void Trainer::Run(const Schedule& schedule) {
  const int first_size = model_.gmms.num_gaussians();
  const int growing_passes = std::max(1, 2 * schedule.passes / 3);
  ProgressCounter progress(reporter_, schedule.name + ", pass", schedule.passes);
  double log_likelihood = 0;
  for (int pass = 1; pass <= schedule.passes; ++pass) {
    const GmmStats stats = algorithm_ == Algorithm::kBaumWelch
                               ? Accumulate(Task::kSumAllPaths, Task::kKeep)
                               : Accumulate(Task::kSumGaussians,
                                            schedule.searches(pass) ? Task::kSearch : Task::kKeep);
    log_likelihood = stats.log_likelihood / stats.total_frames;
    const int growth = (schedule.gaussians - first_size) * pass / growing_passes;
    Update(stats, pass <= growing_passes ? first_size + growth : 0);
    if (schedule.after_pass) schedule.after_pass(pass);
    progress.Step();
  }
  reporter_.Note(fmt::format("{}: {} states, {} Gaussians, log-likelihood {:.2f} a frame",
                             schedule.name, model_.gmms.num_pdfs(), model_.gmms.num_gaussians(),
                             log_likelihood));
}

void Trainer::Realign() {
  workers_.Run({Task::kAlign, Task::kSearch, share_}, model_, ExpectNoAnswer);
}

void Trainer::TieStates(int num_leaves) {
  const TreeStats contexts = Sum({Task::kSumContexts, Task::kKeep, share_}, TreeStats());
  if (contexts.contexts.empty())
    throw InputError("no recording could be aligned to its transcript");
  Plant(BuildContextTree(contexts, model_.phones.size(), num_leaves));
  Update(Accumulate(Task::kSumGaussians, Task::kKeep), 0);
}

void Trainer::EstimateLda(int window, int dim) {
  const LdaStats zero(model_.hmms.num_pdfs(), model_.front_end.num_cepstra(), window);
  model_.front_end.projection =
      Sum({Task::kSumLda, Task::kKeep, share_, window}, zero).Estimate(dim);
}

void Trainer::UpdateMllt() {
  constexpr double kEnoughFrames = 100'000;
  const Matrix turn = EstimateMllt(Sum({Task::kSumMllt, Task::kKeep, ShareFor(kEnoughFrames)},
                                       RowStats(model_.gmms.dimension())));
  model_.front_end.projection = Multiply(turn, model_.front_end.projection);
  model_.gmms.means = Multiply(model_.gmms.means, StridedView(turn).Transposed());
}

void Trainer::UpdateSpeakerTransforms() {
  workers_.Run({Task::kAdaptSpeakers}, model_, ExpectNoAnswer);
}

void Trainer::SeparateAdaptiveGmms() {
  model_.adaptive_gmms = model_.gmms;
  model_.gmms = Reestimate(model_.gmms, Accumulate(Task::kSumUntransformed, Task::kKeep));
  EstimateGenderMeans();
}

void Trainer::EstimateGenderMeans() {
  constexpr int kEnoughSpeakers = 1000;
  const int from_each = kEnoughSpeakers / workers_.num_shards();
  std::vector<Matrix> transforms;
  for (int index = 0; index < workers_.num_shards(); ++index) {
    const std::vector<Shard::Speaker> speakers = workers_.Load(index).speakers;
    const int count = std::min(from_each, Size(speakers));
    for (int n = 0; n < count; ++n) {
      transforms.push_back(speakers[n * speakers.size() / count].transform);
    }
  }
  if (transforms.size() < 2) return;
  std::vector<GmmStats> groups(2, GmmStats(model_.gmms));
  workers_.Run({Task::kSumVoiceGroups, Task::kKeep, share_, 0, FindVoiceAxis(transforms)}, model_,
               [&](BinaryReader& answer) {
                 for (GmmStats& group : groups) AddAnswer(answer, group);
               });
  for (const GmmStats& group : groups) {
    model_.gender_means.push_back(EstimateMapMeans(model_.hmms, model_.gmms, group));
  }
}

void Trainer::DescribePhoneLoop() {
  constexpr double kEnoughFrames = 200'000;
  model_.phone_bigram = EstimatePhoneBigram(workers_, model_.phones.size());
  model_.si_confusions = EstimateSiMatrix(
      Sum({Task::kHearPhones, Task::kKeep, ShareFor(kEnoughFrames)}, std::vector<PhonePair>()),
      ConfusionPhones(model_.phones));
}

}  // namespace meant
