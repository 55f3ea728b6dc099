#include "meant/train/trainer.h"

#include <fmt/core.h>

#include <algorithm>
#include <iterator>
#include <utility>

#include "meant/acoustic/gmm_scorer.h"
#include "meant/adapt/fmllr.h"
#include "meant/adapt/map.h"
#include "meant/base/error.h"
#include "meant/base/multiply.h"
#include "meant/base/parallel.h"
#include "meant/graph/small_graphs.h"
#include "meant/search/aligner.h"
#include "meant/search/forward_backward.h"
#include "meant/train/projections.h"
#include "meant/train/reestimation.h"
#include "meant/train/tree_building.h"
#include "meant/train/voice_groups.h"

namespace meant {
namespace {

/// The first pronunciation of each word, between silences, with equal time for every state.
Alignment EvenAlignment(const Lexicon& lexicon, const std::vector<Word>& words, int frames) {
  Alignment alignment{{kSilence, {}}};
  for (const Word word : words) {
    for (const Phone phone : lexicon.Pronunciations(word)[0].phones)
      alignment.push_back({phone, {}});
  }
  alignment.push_back({kSilence, {}});
  const std::int64_t states = std::int64_t{kHmmStates} * Size(alignment);
  for (std::int64_t n = 0; n < states; ++n) {
    alignment[n / kHmmStates].frames[n % kHmmStates] =
        static_cast<int>((n + 1) * frames / states - n * frames / states);
  }
  return alignment;
}

}  // namespace

Trainer::Trainer(const TrainingSet& set, Model& model, Algorithm algorithm, Reporter& reporter)
    : set_(set),
      model_(model),
      algorithm_(algorithm),
      reporter_(reporter),
      in_use_(set.Sample(set.num_frames())),
      alignments_(set.size()),
      speaker_transforms_(set.speakers().size()) {}

Matrix Trainer::PlainFeatures(int utterance) const {
  return model_.front_end.Features(set_.Cepstra(utterance));
}

Matrix Trainer::Features(int utterance) const {
  return ApplyAffine(speaker_transforms_[set_[utterance].speaker], PlainFeatures(utterance));
}

std::vector<Occupancy> Trainer::SpeechOccupancies(int utterance) const {
  return SpeechOnly(Occupancies(alignments_[utterance], model_.hmms), model_.hmms);
}

void Trainer::StartFlat() {
  for (const int utterance : in_use_) {
    alignments_[utterance] =
        EvenAlignment(set_.lexicon(), set_[utterance].words, set_[utterance].num_frames());
  }
  model_.hmms.num_phones = model_.phones.size();
  model_.hmms.tree = ContextTree::Monophone(model_.phones.size());
  StartFromAlignments();
}

void Trainer::StartFromAlignments() {
  int num_pdfs = 0;
  for (const auto& node : model_.hmms.tree.nodes)
    num_pdfs += node.kind == ContextTree::kLeaf ? 1 : 0;
  model_.gmms = UnitGaussians(num_pdfs, model_.front_end.dimension());
  Update(Accumulate(false), 0);
}

void Trainer::Run(const Schedule& schedule) {
  const int first_size = model_.gmms.num_gaussians();
  const int growing_passes = std::max(1, 2 * schedule.passes / 3);
  ProgressCounter progress(reporter_, schedule.name + ", pass", schedule.passes);
  double log_likelihood = 0;
  for (int pass = 1; pass <= schedule.passes; ++pass) {
    const GmmStats stats =
        Accumulate(algorithm_ == Algorithm::kBaumWelch || schedule.searches(pass));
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

void Trainer::Realign(int utterance, const PackedGmms& gmms, const Matrix& features) {
  GmmScorer scorer(gmms, features);
  auto aligned =
      Align(model_.hmms, BuildTranscriptGraph(set_.lexicon(), set_[utterance].words), scorer);
  alignments_[utterance] = aligned ? std::move(aligned->states) : Alignment();
}

void Trainer::Realign() {
  const PackedGmms gmms(model_.gmms);
  ParallelFor(Size(in_use_), [&](int n) { Realign(in_use_[n], gmms, Features(in_use_[n])); });
}

GmmStats Trainer::Accumulate(bool searches) {
  const PackedGmms gmms(model_.gmms);
  GmmStats total = ParallelSum(Size(in_use_), GmmStats(model_.gmms), [&](int n, GmmStats& stats) {
    const int utterance = in_use_[n];
    const Matrix features = Features(utterance);
    if (searches && algorithm_ == Algorithm::kBaumWelch) {
      GmmScorer scorer(gmms, features);
      const StaticGraph graph = BuildTranscriptGraph(set_.lexicon(), set_[utterance].words);
      if (const auto posteriors = ForwardBackward(model_.hmms, graph, scorer)) {
        stats.Add(gmms, posteriors->occupancies, features);
      }
      return;
    }
    if (searches) Realign(utterance, gmms, features);
    stats.Add(gmms, Occupancies(alignments_[utterance], model_.hmms), features);
  });
  if (total.total_frames == 0) throw InputError("no recording could be aligned to its transcript");
  return total;
}

void Trainer::Update(const GmmStats& stats, int gaussians) {
  const std::vector<double> frames = FramesOfPdfs(model_.gmms, stats);
  model_.hmms.stay_probabilities = ReestimateStays(frames, stats);
  model_.gmms = SplitMixtures(Reestimate(model_.gmms, stats), frames, gaussians);
}

void Trainer::TieStates(int num_leaves) {
  TreeStats stats;
  std::vector<Matrix> features(in_use_.size());
  ParallelInOrder(
      Size(in_use_), [&](int n) { features[n] = Features(in_use_[n]); },
      [&](int n) { stats.Add(alignments_[in_use_[n]], std::exchange(features[n], {})); });
  model_.hmms.tree = BuildContextTree(stats, model_.phones.size(), num_leaves);
  StartFromAlignments();
}

void Trainer::EstimateLda(int window, int dim) {
  const LdaStats zero(model_.hmms.num_pdfs(), model_.front_end.mfcc.num_cepstra, window);
  model_.front_end.projection =
      ParallelSum(Size(in_use_), zero, [&](int n, LdaStats& stats) {
        stats.Add(SpeechOccupancies(in_use_[n]), set_.Cepstra(in_use_[n]));
      }).Estimate(dim);
}

void Trainer::UpdateMllt() {
  constexpr double kEnoughFrames = 300'000;
  const std::vector<int> sample = set_.Sample(kEnoughFrames);
  const PackedGmms packed(model_.gmms);
  const Matrix turn = EstimateMllt(
      ParallelSum(Size(sample), RowStats(model_.gmms.dimension()), [&](int n, RowStats& stats) {
        AddMlltStats(model_.gmms, packed, SpeechOccupancies(sample[n]), Features(sample[n]), stats);
      }));
  model_.front_end.projection = Multiply(turn, model_.front_end.projection);
  model_.gmms.means = Multiply(model_.gmms.means, StridedView(turn).Transposed());
}

void Trainer::UpdateSpeakerTransforms() {
  constexpr double kEnoughFrames = 20'000;
  const PackedGmms gmms(model_.gmms);
  const RowStats prior = FmllrPrior(model_.gmms);
  ParallelFor(Size(speaker_transforms_), [&](int speaker) {
    Matrix& transform = speaker_transforms_[speaker];
    RowStats stats(model_.gmms.dimension());
    for (const int utterance : set_.speakers()[speaker]) {
      if (stats.frames > kEnoughFrames) break;
      AddFmllrStats(gmms, SpeechOccupancies(utterance), PlainFeatures(utterance), transform, stats);
    }
    transform = EstimateFmllr(stats, prior);
  });
}

GmmStats Trainer::AccumulatePlain(const std::vector<int>& utterances, const GmmSet& scoring,
                                  bool scores_transformed) const {
  const PackedGmms gmms(scoring);
  return ParallelSum(Size(utterances), GmmStats(scoring), [&](int n, GmmStats& stats) {
    const int utterance = utterances[n];
    const Matrix features = PlainFeatures(utterance);
    stats.Add(gmms, Occupancies(alignments_[utterance], model_.hmms),
              scores_transformed
                  ? ApplyAffine(speaker_transforms_[set_[utterance].speaker], features)
                  : features,
              features);
  });
}

void Trainer::SeparateAdaptiveGmms() {
  model_.adaptive_gmms = model_.gmms;
  model_.gmms = Reestimate(model_.gmms, AccumulatePlain(in_use_, model_.gmms, true));
  if (Size(speaker_transforms_) > 1) {
    const std::vector<int> groups = GroupVoices(speaker_transforms_);
    for (const int group : {0, 1}) {
      std::vector<int> utterances;
      std::copy_if(in_use_.begin(), in_use_.end(), std::back_inserter(utterances),
                   [&](int utterance) { return groups[set_[utterance].speaker] == group; });
      model_.gender_means.push_back(EstimateMapMeans(
          model_.hmms, model_.gmms, AccumulatePlain(utterances, model_.gmms, false)));
    }
  }
  speaker_transforms_.assign(speaker_transforms_.size(), {});
}

}  // namespace meant
