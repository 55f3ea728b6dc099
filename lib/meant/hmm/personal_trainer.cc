#include "meant/hmm/personal_trainer.h"

#include "meant/base/parallel.h"
#include "meant/confusion/edit/context_transducer.h"
#include "meant/hmm/acoustic/gmm_scorer.h"
#include "meant/hmm/adapt/fmllr.h"
#include "meant/hmm/adapt/map.h"
#include "meant/hmm/adapt/tdnn_learning.h"
#include "meant/search/aligner.h"

namespace meant {
namespace {

// Rarer confusions are left out of the search.
constexpr double kLeastConfusion = 0.02;
// High, so that the recording can overrule the dictionary before any habit is known.
constexpr float kSurveyAcousticScale = 1 / 5.0F;

}  // namespace

PersonalTrainer::PersonalTrainer(const Model& model, const Lexicon& lexicon,
                                 const AlignedTakes& data, const PersonalOptions& options)
    : model_(model),
      data_(data.takes),
      mean_(data.mean),
      options_(options),
      gmms_(model_.GmmsForTransforms()),
      fmllr_prior_(FmllrPrior(model_.GmmsForTransforms())),
      untrained_(model_.phones, model_.si_confusions,
                 {options.confusion_context, options.class_sharing}),
      unadapted_(PersonalSystem::Unadapted(model_)) {
  if (!options.network) unadapted_.network.reset();
  AlignedSubset all;
  for (int take = 0; take < Size(data_); ++take) {
    all.takes.push_back(take);
    all.alignments.push_back(data_[take].alignment);
  }
  PersonalSystem system = unadapted_;
  for (int round = 0; round < 2; ++round) {
    system.transform = Transform(all);
    const PersonalAcoustics acoustics(model_, system);
    ParallelFor(Size(data_), [&](int take) {
      const auto scorer = acoustics.Scorer(data_[take].features);
      if (auto aligned = Align(model_.hmms, data_[take].transcript, *scorer)) {
        all.alignments[take] = std::move(aligned->states);
      }
    });
  }
  dictionary_alignments_ = std::move(all.alignments);
  if (!options_.confusions) return;
  const ContextFreeHmms context_free(model_.hmms);
  const PersonalAcoustics acoustics(model_, system);
  renditions_ = ParallelMap(Size(data_), [&](int take) {
    const auto scorer = acoustics.Scorer(data_[take].features);
    ContextFreeScorer free(*scorer, context_free);
    return Renditions(lexicon, data_[take].take->words, untrained_, context_free.monophones, free,
                      kSurveyAcousticScale);
  });
  survey_transform_ = system.transform;
}

PersonalSystem PersonalTrainer::Adapt(const std::vector<int>& takes, bool words_come_again,
                                      std::vector<PhonePair>* said) const {
  // Once every word has been enrolled, the adapted triphones of a word are in effect the speaker's
  // own model of it, and should count in full. Otherwise they would favour the enrolled words.
  constexpr float kPartContext = 0.3F;
  PersonalSystem system = unadapted_;
  system.context_share = words_come_again ? kFullContext : kPartContext;
  system.uses_templates = options_.templates;
  if (takes.empty()) return system;
  const EditModel confusions = LearnConfusions(takes);
  if (options_.confusions) system.confusions = BuildContextTransducer(confusions, kLeastConfusion);
  const AlignedSubset subset{takes,
                             MapEach(takes, [&](int n) { return AlignThrough(confusions, n); })};
  for (int n = 0; said != nullptr && options_.confusions && n < Size(takes); ++n)
    said->push_back({PhonesOf(dictionary_alignments_[takes[n]]), PhonesOf(subset.alignments[n])});
  system.transform = Transform(subset);
  if (options_.map) system.means = MapMeans(subset, system.transform);
  if (options_.durations) {
    system.stay_probabilities = AdaptStays(model_.hmms, subset.alignments);
  }
  if (system.network && options_.network_adaptation) {
    AdaptNetwork(subset, system.transform, *system.network);
  }
  return system;
}

EditModel PersonalTrainer::LearnConfusions(const std::vector<int>& takes) const {
  constexpr int kIterations = 3;
  EditModel model = untrained_;
  for (int iteration = 0; iteration < kIterations && options_.confusions; ++iteration) {
    SiteCounts counts;
    for (const int take : takes) {
      if (!renditions_[take].empty()) renditions_[take].AddExpectedCounts(model, counts);
    }
    model.Train(counts);
  }
  return model;
}

/// To the phones that were heard, so that a substituted sound trains its own model.
Alignment PersonalTrainer::AlignThrough(const EditModel& confusions, int take) const {
  if (!options_.confusions || renditions_[take].empty()) return dictionary_alignments_[take];
  GmmScorer scorer(gmms_, ApplyAffine(survey_transform_, data_[take].features));
  return AlignStates(model_.hmms, renditions_[take].BestHeard(confusions), scorer);
}

Matrix PersonalTrainer::Transform(const AlignedSubset& subset) const {
  if (!options_.fmllr) return {};
  const auto speech = MapEach(subset.alignments, [&](const Alignment& alignment) {
    return SpeechOnly(Occupancies(alignment, model_.hmms), model_.hmms);
  });
  Fmllr fmllr(model_.front_end.dimension());
  fmllr.Learn(gmms_, fmllr_prior_, speech,
              [&](int n) -> const Matrix& { return data_[subset.takes[n]].features; });
  return fmllr.transform;
}

Matrix PersonalTrainer::MapMeans(const AlignedSubset& subset, const Matrix& transform) const {
  GmmStats stats(model_.GmmsForTransforms());
  for (int n = 0; n < Size(subset.takes); ++n) {
    stats.Add(gmms_, Occupancies(subset.alignments[n], model_.hmms),
              ApplyAffine(transform, data_[subset.takes[n]].features));
  }
  return EstimateMapMeans(model_.hmms, model_.GmmsForTransforms(), stats);
}

void PersonalTrainer::AdaptNetwork(const AlignedSubset& subset, const Matrix& transform,
                                   Tdnn& network) const {
  std::vector<AlignedCepstra> examples;
  std::vector<int> example_of_frame;
  std::vector<double> frames_of_pdfs(model_.hmms.num_pdfs());
  for (int n = 0; n < Size(subset.takes); ++n) {
    AlignedCepstra& example =
        examples.emplace_back(AlignedCepstra{data_[subset.takes[n]].take->cepstra, {}, transform});
    SubtractMean(mean_, example.cepstra);
    for (const Occupancy& occupancy : Occupancies(subset.alignments[n], model_.hmms)) {
      example.pdfs.push_back(occupancy.pdf);
      example_of_frame.push_back(n);
      ++frames_of_pdfs[occupancy.pdf];
    }
  }
  // Brief and gentle: the network must not forget the sounds that enrolment lacks.
  LearningOptions learning;
  learning.frames = 3.0 * Size(example_of_frame) + 3000;
  learning.stretches_per_batch = 6;
  learning.learning_rate = 1e-3F;
  learning.weight_decay = 0;
  learning.output_layer_learns = false;
  learning.slowest_tempo = 0.85F;
  learning.fastest_tempo = 1.18F;
  Reporter silent;
  const auto draw = [&](Random& random) {
    return examples[example_of_frame[random.Below(Size(example_of_frame))]];
  };
  Learn(network, model_.front_end, draw, frames_of_pdfs, learning, silent);
}

}  // namespace meant
