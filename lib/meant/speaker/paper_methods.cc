#include "meant/speaker/paper_methods.h"

#include <cmath>
#include <map>

#include "meant/acoustic/cached_scorer.h"
#include "meant/acoustic/gmm_scorer.h"
#include "meant/base/parallel.h"
#include "meant/confusion/corrector.h"
#include "meant/confusion/transducer.h"
#include "meant/graph/word_graph.h"
#include "meant/search/aligner.h"

namespace meant {
namespace {

constexpr int kAnswersToRescore = 40;

/// The paper's two passes: a global transform, then the tree's, from alignments by the first.
MllrResult AdaptByMllr(const EnrolmentData& data, const std::vector<int>& takes,
                       const RegressionTree& tree) {
  const HmmSet& hmms = data.model().hmms;
  GmmSet gmms = data.model().gmms;
  const auto collect = [&](bool realign) {
    const PackedGmms packed(gmms);
    GmmStats stats(gmms);
    for (const int index : takes) {
      const AlignedTake& take = data[index];
      std::optional<ForcedAlignment> again;
      if (realign) {
        GmmScorer scorer(packed, take.features);
        again = Align(hmms, take.transcript, scorer);
      }
      stats.Add(packed, Occupancies(again ? again->states : take.alignment, hmms), take.features);
    }
    return stats;
  };
  gmms.means = EstimateGlobalMllr(gmms, collect(false)).means;
  return EstimateClassMllr(gmms, collect(true), tree);
}

/// What the recognisers made of a take that their adaptation had not seen.
struct HeldOut {
  Trial base;
  Trial mllr;
  std::vector<Phone> intended;
  Heard heard;
};

class PaperEnrolment {
 public:
  PaperEnrolment(const EnrolmentData& data, const FoldGraphs& graphs, const PaperOptions& options)
      : data_(data),
        model_(data.model()),
        graphs_(graphs),
        options_(options),
        phones_(model_.phones),
        held_out_(data.size()) {
    for (const StaticGraph* graph : graphs) {
      if (plain_graphs_.count(graph) > 0) continue;
      plain_graphs_.emplace(graph, WithoutPositions(*graph, model_.phones.size()));
      decoders_.try_emplace(graph, model_.hmms, *graph);
    }
  }

  /// Adapts and listens in each fold. Returns the adaptation on all the takes.
  MllrResult Listen(Reporter& reporter) {
    const RegressionTree tree = BuildRegressionTree(model_.hmms, model_.gmms);
    const PackedGmms unadapted(model_.gmms);
    const PhoneRecogniser phone_loop(model_);
    ProgressCounter progress(reporter, "listening to recording", data_.size());
    return ParallelMap(data_.num_folds() + 1,
                       [&](int fold) {
                         MllrResult mllr = AdaptByMllr(data_, data_.Outside(fold), tree);
                         const PackedGmms adapted(model_.gmms, mllr.means);
                         const std::vector<int> takes = data_.Inside(fold);
                         ParallelFor(Size(takes), [&](int n) {
                           held_out_[takes[n]] = ListenTo(data_[takes[n]], unadapted, adapted,
                                                          decoders_.at(graphs_[fold]), phone_loop);
                           progress.Step();
                         });
                         return mllr;
                       })
        .back();
  }

  Tuned TuneRecogniser(Trial HeldOut::*method) const {
    std::vector<Trial> trials;
    for (const HeldOut& take : held_out_) trials.push_back(take.*method);
    return Tune(trials, UsualTuning(Method::kMllr));
  }

  /// `transducer` makes a fold's C.
  Tuned TuneCorrection(const std::function<StaticGraph(int fold)>& transducer) const {
    std::vector<Trial> trials(data_.size());
    ParallelFor(data_.num_folds(), [&](int fold) {
      const Corrector corrector(transducer(fold), plain_graphs_.at(graphs_[fold]));
      for (const int take : data_.Inside(fold)) {
        trials[take] = {
            data_[take].words,
            corrector.Alternatives(held_out_[take].heard.lattice,
                                   UsualTuning(Method::kWfst).ForCorrector(), kAnswersToRescore)};
      }
    });
    return Tune(trials, UsualTuning(Method::kWfst));
  }

  ConfusionCounts Counts(int fold) const {
    return CountConfusions(Pairs(fold), phones_, model_.si_confusions, Counting());
  }

  StaticGraph Wfst(int fold, double lambda) const {
    return BuildConfusionTransducer(
        Smooth(Counts(fold), model_.si_confusions, options_.Smoothing(lambda)));
  }

  StaticGraph Metamodels(int fold, double lambda) const {
    return BuildConfusionTransducer(TrainMetamodels(Pairs(fold), phones_, model_.si_confusions,
                                                    {Counting(), options_.Smoothing(lambda)}));
  }

 private:
  CountingOptions Counting() const {
    return {options_.similarity_alignment, options_.multi_phone_events};
  }

  std::vector<PhonePair> Pairs(int fold) const {
    std::vector<PhonePair> pairs;
    for (const int take : data_.Outside(fold)) {
      pairs.push_back({held_out_[take].intended, held_out_[take].heard.phones});
    }
    return pairs;
  }

  HeldOut ListenTo(const AlignedTake& take, const PackedGmms& unadapted, const PackedGmms& adapted,
                   const TwoPassDecoders& words, const PhoneRecogniser& phone_loop) const {
    const HearingOptions& hearing = options_.hearing;
    HeldOut result;
    result.intended = PhonesOf(take.alignment);
    for (const bool adapts : {false, true}) {
      CachedScorer scorer(std::make_unique<GmmScorer>(adapts ? adapted : unadapted, take.features));
      const Weights weights = UsualTuning(Method::kMllr).weights();
      Lattice lattice = words.Decode(scorer, WordSearch(weights, true), kFullContext).lattice;
      Trial& trial = adapts ? result.mllr : result.base;
      trial = {take.words, AnswersForTuning(lattice, UsualTuning(Method::kMllr))};
      if (adapts != hearing.adapted) continue;
      result.heard = hearing.from_words ? HeardIn(lattice, weights, hearing.lattice)
                                        : phone_loop.Hear(scorer, hearing.lattice);
    }
    return result;
  }

  const EnrolmentData& data_;
  const Model& model_;
  const FoldGraphs& graphs_;
  const PaperOptions& options_;
  ConfusionPhones phones_;
  std::map<const StaticGraph*, StaticGraph> plain_graphs_;
  std::map<const StaticGraph*, TwoPassDecoders> decoders_;
  std::vector<HeldOut> held_out_;
};

}  // namespace

SmoothingOptions PaperOptions::Smoothing(double lambda) const {
  SmoothingOptions smoothing;
  smoothing.base_smoothing = base_smoothing;
  smoothing.multi_phone_events = multi_phone_events;
  smoothing.si_weight = lambda;
  return smoothing;
}

PaperSystem EnrollPaperMethods(const EnrolmentData& data, const FoldGraphs& graphs,
                               const PaperOptions& options, PerMethod<Tuned>& tuned,
                               Reporter& reporter) {
  PaperEnrolment enrolment(data, graphs, options);
  PaperSystem system{
      options, enrolment.Listen(reporter), enrolment.Counts(data.num_folds()), {}, {}};
  tuned[Method::kBase] = enrolment.TuneRecogniser(&HeldOut::base);
  tuned[Method::kMllr] = enrolment.TuneRecogniser(&HeldOut::mllr);

  const std::vector<float> lambdas =
      options.si_weight ? std::vector{*options.si_weight} : std::vector{0.25F, 0.6F};
  std::vector<Tuned> by_lambda;
  by_lambda.reserve(lambdas.size());
  for (const float lambda : lambdas) {
    by_lambda.push_back(
        enrolment.TuneCorrection([&](int fold) { return enrolment.Wfst(fold, lambda); }));
  }
  const int choice = Choose(by_lambda);
  const float lambda = lambdas[choice];
  system.options.si_weight = lambda;
  tuned[Method::kWfst] = std::move(by_lambda[choice]);
  tuned[Method::kMetamodel] =
      enrolment.TuneCorrection([&](int fold) { return enrolment.Metamodels(fold, lambda); });
  system.wfst = enrolment.Wfst(data.num_folds(), lambda);
  system.metamodels = enrolment.Metamodels(data.num_folds(), lambda);
  return system;
}

}  // namespace meant
