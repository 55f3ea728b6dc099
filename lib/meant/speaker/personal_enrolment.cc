#include "meant/speaker/personal_enrolment.h"

#include <algorithm>
#include <cmath>
#include <set>

#include "meant/acoustic/gmm_scorer.h"
#include "meant/adapt/durations.h"
#include "meant/adapt/fmllr.h"
#include "meant/adapt/map.h"
#include "meant/adapt/network_learning.h"
#include "meant/base/parallel.h"
#include "meant/confusion/context_transducer.h"
#include "meant/confusion/rendition.h"
#include "meant/search/aligner.h"
#include "meant/speaker/phrase_templates.h"

namespace meant {
namespace {

// Rarer confusions are left out of the search.
constexpr double kLeastConfusion = 0.02;
// High, so that the recording can overrule the dictionary before any habit is known.
constexpr float kSurveyAcousticScale = 1 / 5.0F;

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

  /// Also counts the `habits` of those takes, if there is a C and they are wanted.
  PersonalSystem Adapt(int fold, std::optional<ConfusionCounts>* habits) const {
    PersonalSystem system = unadapted_;
    Evidence evidence{data_.Outside(fold), {}};
    if (evidence.takes.empty()) return system;
    const ContextModel confusions = LearnConfusions(evidence.takes);
    if (options_.confusions)
      system.confusions = BuildContextTransducer(confusions, kLeastConfusion);
    for (const int take : evidence.takes) {
      evidence.alignments.push_back(AlignThrough(confusions, take));
    }
    if (habits != nullptr && options_.confusions) *habits = CountHabits(evidence);
    system.transform = Transform(evidence);
    if (options_.map) system.means = MapMeans(evidence, system.transform);
    if (options_.durations) {
      system.stay_probabilities = AdaptStays(model_.hmms, evidence.alignments);
    }
    if (system.network && options_.network_adaptation) {
      AdaptNetwork(evidence, system.transform, *system.network);
    }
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
    renditions_ = ParallelMap(data_.size(), [&](int take) {
      const auto scorer = acoustics.Scorer(data_[take].features);
      ContextFreeScorer free(*scorer, context_free);
      return Renditions(data_.lexicon(), data_[take].words, untrained_, context_free.monophones,
                        free, kSurveyAcousticScale);
    });
    survey_transform_ = system.transform;
  }

  ContextModel LearnConfusions(const std::vector<int>& takes) const {
    constexpr int kIterations = 3;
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

  ConfusionCounts CountHabits(const Evidence& evidence) const {
    std::vector<PhonePair> pairs;
    for (int n = 0; n < Size(evidence.takes); ++n) {
      pairs.push_back(
          {PhonesOf(dictionary_alignments_[evidence.takes[n]]), PhonesOf(evidence.alignments[n])});
    }
    return CountConfusions(pairs, ConfusionPhones(model_.phones), model_.si_confusions);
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
      transform = EstimateFmllr(stats, fmllr_prior_);
    }
    return transform;
  }

  Matrix MapMeans(const Evidence& evidence, const Matrix& transform) const {
    GmmStats stats(model_.GmmsForTransforms());
    for (int n = 0; n < Size(evidence.takes); ++n) {
      stats.Add(gmms_, Occupancies(evidence.alignments[n], model_.hmms),
                ApplyAffine(transform, data_[evidence.takes[n]].features));
    }
    return EstimateMapMeans(model_.hmms, model_.GmmsForTransforms(), stats);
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

/// Once every word has been enrolled, the adapted triphones of a word are in effect the speaker's
/// own model of it, and should count in full. Otherwise they would favour the enrolled words.
float ContextShare(const EnrolmentData& data) {
  constexpr float kPartContext = 0.3F;
  constexpr double kNearlyAll = 0.9;
  std::set<Word> enrolled;
  for (int take = 0; take < data.size(); ++take)
    enrolled.insert(data[take].words.begin(), data[take].words.end());
  return Size(enrolled) >= kNearlyAll * (data.lexicon().size() - 1) ? kFullContext : kPartContext;
}

/// The more words there are to confuse, the less the acoustics can be trusted beside G and C; and
/// the more G weighs, the more words it would drop.
Tuning UsualTuningFor(const Lexicon& lexicon) {
  constexpr float kFewWords = 100;
  constexpr float kManyWords = 2000;
  const float words = std::clamp(static_cast<float>(lexicon.size()), kFewWords, kManyWords);
  const float size = std::log(words / kFewWords) / std::log(kManyWords / kFewWords);
  return {1 / (7 + 8 * size), -size / 2, 1};
}

/// What the search, and the search with the templates, make of the takes inside a fold.
void TryFold(const EnrolmentData& data, int fold, const PersonalSystem& system,
             const StaticGraph& graph, std::vector<Trial>& plain, std::vector<Trial>& matched) {
  const Tuning usual = UsualTuningFor(data.lexicon());
  const PersonalAcoustics acoustics(data.model(), system);
  const TwoPassDecoders decoders =
      IntegratedDecoders(acoustics.hmms(), system.confusions, usual.confusion_scale, graph);
  PhraseTemplates templates(system.transform);
  for (const int take : data.Outside(fold)) templates.Add(data[take].words, data[take].features);
  for (const int take : data.Inside(fold)) {
    const auto scorer = acoustics.Scorer(data[take].features);
    const Lattice lattice =
        decoders.Decode(*scorer, PersonalSearch(usual.weights(), true), system.context_share)
            .lattice;
    plain[take] = matched[take] = {data[take].words, AnswersForTuning(lattice, usual)};
    if (!templates.Has(BestPath(lattice, usual.weights()).words)) continue;
    matched[take].answers = Answers(lattice, usual.weights(), PhraseTemplates::kContenders);
    templates.Rescore(data[take].features, usual.acoustic_scale, matched[take].answers);
  }
}

}  // namespace

PersonalResult EnrollPersonalSystem(const EnrolmentData& data, const FoldGraphs& graphs,
                                    const PersonalOptions& options, Reporter& reporter) {
  const PersonalEnrolment enrolment(data, options);
  std::vector<Trial> plain(data.size()), matched(data.size());
  PersonalResult result;
  ProgressCounter progress(reporter, "adapting, fold", data.num_folds() + 1);
  ParallelFor(data.num_folds() + 1, [&](int fold) {
    PersonalSystem system =
        enrolment.Adapt(fold, fold < data.num_folds() ? nullptr : &result.counts);
    system.context_share = ContextShare(data);
    if (fold < data.num_folds()) {
      TryFold(data, fold, system, *graphs[fold], plain, matched);
    } else {
      result.system = std::move(system);
    }
    progress.Step();
  });
  const Tuning usual = UsualTuningFor(data.lexicon());
  const Tuned with = Tune(matched, usual);
  const Tuned without = Tune(plain, usual);
  result.system.uses_templates = options.templates && !IsClearlyBetter(without, with);
  result.tuned = result.system.uses_templates ? with : without;
  return result;
}

}  // namespace meant
