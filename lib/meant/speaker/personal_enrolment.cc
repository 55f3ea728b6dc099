#include "meant/speaker/personal_enrolment.h"

#include <algorithm>

#include "meant/acoustic/gmm_scorer.h"
#include "meant/adapt/durations.h"
#include "meant/adapt/fmllr.h"
#include "meant/adapt/map.h"
#include "meant/adapt/network_learning.h"
#include "meant/base/parallel.h"
#include "meant/confusion/context_transducer.h"
#include "meant/confusion/rendition.h"
#include "meant/search/aligner.h"
#include "meant/speaker/hearing.h"

namespace meant {
namespace {

/// Some takes, and where their states are thought to lie.
struct Evidence {
  std::vector<int> takes;
  std::vector<Alignment> alignments;
};

class PersonalEnrolment {
 public:
  PersonalEnrolment(const EnrolmentData& data, const PersonalOptions& options)
      : data_(data),
        model_(data.model()),
        options_(options),
        gmms_(model_.GmmsForTransforms()),
        fmllr_prior_(FmllrPrior(model_.GmmsForTransforms())),
        untrained_(model_.phones, model_.si_confusions,
                   {options.confusion_context, options.class_sharing}),
        unadapted_(PersonalSystem::Unadapted(model_)) {
    if (!options.network) unadapted_.network.reset();
    Survey();
  }

  PersonalSystem Adapt(int fold) const {
    PersonalSystem system = unadapted_;
    Evidence evidence{data_.Outside(fold), {}};
    if (evidence.takes.empty()) return system;
    const ContextModel confusions = LearnConfusions(evidence.takes);
    if (options_.confusions) system.confusions = BuildContextTransducer(confusions, 0.03);
    for (const int take : evidence.takes)
      evidence.alignments.push_back(AlignThrough(confusions, take));
    system.transform = Transform(evidence);
    if (options_.map) system.means = MapMeans(evidence, system.transform);
    if (options_.durations)
      system.stay_probabilities = AdaptStays(model_.hmms, evidence.alignments);
    if (system.network && options_.network_adaptation)
      AdaptNetwork(evidence, system.transform, *system.network);
    return system;
  }

 private:
  /// Searches each take once, for all the folds. Only a single transform of all the takes is behind
  /// those searches, and it cannot learn what one phone sounds like.
  void Survey() {
    Evidence all{data_.Outside(data_.num_folds()), {}};
    for (const int take : all.takes) all.alignments.push_back(data_[take].alignment);
    PersonalSystem system = unadapted_;
    for (int round = 0; round < 2; ++round) {
      system.transform = Transform(all);
      const PersonalAcoustics acoustics(model_, system);
      ParallelFor(data_.size(), [&](int take) {
        BlendedScorer scorer = acoustics.Scorer(data_[take].features);
        if (auto aligned = Align(model_.hmms, data_[take].transcript, scorer)) {
          all.alignments[take] = std::move(aligned->states);
        }
      });
    }
    dictionary_alignments_ = std::move(all.alignments);
    if (!options_.confusions) return;
    const PersonalAcoustics acoustics(model_, system);
    renditions_ = ParallelMap(data_.size(), [&](int take) {
      BlendedScorer scorer = acoustics.Scorer(data_[take].features);
      return Renditions(data_.lexicon(), data_[take].words, untrained_, model_.hmms, scorer,
                        1 / 6.0F);
    });
    survey_transform_ = system.transform;
  }

  ContextModel LearnConfusions(const std::vector<int>& takes) const {
    const int kIterations = 3;
    ContextModel model = untrained_;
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
  Alignment AlignThrough(const ContextModel& confusions, int take) const {
    if (!options_.confusions || renditions_[take].empty()) return dictionary_alignments_[take];
    GmmScorer scorer(gmms_, ApplyAffine(survey_transform_, data_[take].features));
    return AlignStates(model_.hmms, renditions_[take].BestHeard(confusions), scorer);
  }

  Matrix Transform(const Evidence& evidence) const {
    Matrix transform;
    for (int round = 0; round < 2 && options_.fmllr; ++round) {
      RowStats stats(model_.front_end.dimension());
      for (int n = 0; n < Size(evidence.takes); ++n) {
        AddFmllrStats(gmms_,
                      SpeechOnly(Occupancies(evidence.alignments[n], model_.hmms), model_.hmms),
                      data_[evidence.takes[n]].features, transform, stats);
      }
      transform = EstimateFmllr(stats, fmllr_prior_, {150, 1200, 2000});
    }
    return transform;
  }

  Matrix MapMeans(const Evidence& evidence, const Matrix& transform) const {
    GmmStats stats(model_.GmmsForTransforms());
    for (int n = 0; n < Size(evidence.takes); ++n) {
      stats.Add(gmms_, Occupancies(evidence.alignments[n], model_.hmms),
                ApplyAffine(transform, data_[evidence.takes[n]].features));
    }
    return EstimateMapMeans(model_.hmms, model_.GmmsForTransforms(), stats, {100, 50, 30, 10});
  }

  void AdaptNetwork(const Evidence& evidence, const Matrix& transform, Network& network) const {
    std::vector<Example> examples;
    std::vector<int> example_of_frame;
    std::vector<double> frames_of_pdfs(model_.hmms.num_pdfs());
    for (int n = 0; n < Size(evidence.takes); ++n) {
      Example& example =
          examples.emplace_back(Example{data_[evidence.takes[n]].cepstra, {}, transform});
      for (const Occupancy& occupancy : Occupancies(evidence.alignments[n], model_.hmms)) {
        example.pdfs.push_back(occupancy.pdf);
        example_of_frame.push_back(n);
        ++frames_of_pdfs[occupancy.pdf];
      }
    }
    LearningOptions learning;
    learning.frames = 2 * Size(example_of_frame) + 6000;
    learning.stretches_per_batch = 6;
    learning.learning_rate = 4e-4F;
    learning.weight_decay = 0;
    learning.output_layer_learns = 0;
    learning.slowest_tempo = 0.85F;
    learning.fastest_tempo = 1.18F;
    learning.jitter = 0.15F;
    Reporter silent;
    const auto draw = [&](Random& random) {
      return examples[example_of_frame[random.Below(Size(example_of_frame))]];
    };
    Learn(network, model_.front_end, draw, frames_of_pdfs, learning, silent);
  }

  const EnrolmentData& data_;
  const Model& model_;
  const PersonalOptions& options_;
  PackedGmms gmms_;
  RowStats fmllr_prior_;
  ContextModel untrained_;
  PersonalSystem unadapted_;

  Matrix survey_transform_;
  std::vector<Alignment> dictionary_alignments_;
  std::vector<Renditions> renditions_;
};

}  // namespace

PersonalSystem EnrollPersonalSystem(const EnrolmentData& data, const FoldGraphs& graphs,
                                    const PersonalOptions& options, Tuned& tuned,
                                    Reporter& reporter) {
  const Tuning usual = UsualTuning(Method::kBest);
  const PersonalEnrolment enrolment(data, options);
  std::vector<Trial> trials(data.size());
  PersonalSystem result;
  ProgressCounter progress(reporter, "adapting, fold", data.num_folds() + 1);
  ParallelFor(data.num_folds() + 1, [&](int fold) {
    PersonalSystem system = enrolment.Adapt(fold);
    const PersonalAcoustics acoustics(data.model(), system);
    const DecoderPool decoders = IntegratedDecoders(acoustics.hmms(), system.confusions,
                                                    usual.confusion_scale, *graphs[fold]);
    for (const int take : data.Inside(fold)) {
      BlendedScorer scorer = acoustics.Scorer(data[take].features);
      const Lattice lattice = decoders.Decode(scorer, WordSearch(usual.weights(), true)).lattice;
      trials[take] = {data[take].words, AnswersForTuning(lattice, usual)};
    }
    if (fold == data.num_folds()) result = std::move(system);
    progress.Step();
  });
  tuned = Tune(trials, usual);
  return result;
}

}  // namespace meant
