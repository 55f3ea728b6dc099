#include "meant/hmm/unenrolled.h"

#include "meant/base/parallel.h"
#include "meant/hmm/acoustic/gmm_scorer.h"
#include "meant/hmm/personal_system.h"
#include "meant/search/aligner.h"

namespace meant {
namespace {

// Chosen on speakers held out of AN4 and LibriSpeech. The second pass halves the Gaussians' costs.
constexpr Tuning kGmmTuning{1 / 14.0F};
constexpr Tuning kAdaptedGmmTuning{1 / 12.0F};
constexpr Tuning kBlendTuning{1 / 8.0F};

}  // namespace

/// What no speaker changes.
struct UnenrolledRecogniser::Parts {
  Parts(Model own_model, Lexicon own_lexicon, StaticGraph own_graph, bool adapt)
      : model(std::move(own_model)),
        lexicon(std::move(own_lexicon)),
        word_graph(std::move(own_graph)),
        space(model, lexicon, word_graph, {}),
        gmms(model.gmms) {
    if (!adapt || !(model.adaptive_gmms || model.network)) return;
    for (const Matrix& means : model.gender_means) genders.emplace_back(model.gmms, means);
    unadapted = PersonalSystem::Unadapted(model);
    second_pass.emplace(model, unadapted);
    fmllr_prior = FmllrPrior(model.GmmsForTransforms());
    tuning = model.network ? kBlendTuning : kAdaptedGmmTuning;
  }

  std::vector<Occupancy> FirstPass(const PackedGmms& voice, const Matrix& features) const {
    const Weights weights = ForSearch(kGmmTuning);
    GmmScorer scorer(voice, features);
    const Path path = BestPath(
        space.decoders.Decode(scorer, WordSearch(weights, false), kFullContext).lattice, weights);
    return SpeechOnly(Occupancies(AlignStates(model.hmms, path.phones, scorer), model.hmms),
                      model.hmms);
  }

  const PackedGmms& LikeliestGender(const Matrix& features) const {
    const PackedGmms* likeliest = &gmms;
    if (genders.empty()) return *likeliest;
    const std::vector<Occupancy> occupancies = FirstPass(gmms, features);
    double most = -kInfiniteCost;
    std::vector<float> shares;
    for (const PackedGmms& gender : genders) {
      double log_likelihood = 0;
      for (const Occupancy& at : occupancies)
        log_likelihood += gender.Posteriors(at.pdf, features.Row(at.frame), shares);
      if (log_likelihood > most) std::tie(most, likeliest) = std::tuple(log_likelihood, &gender);
    }
    return *likeliest;
  }

  Model model;
  Lexicon lexicon;
  StaticGraph word_graph;
  SearchSpace space;
  PackedGmms gmms;
  Tuning tuning = kGmmTuning;
  std::vector<PackedGmms> genders;
  PersonalSystem unadapted;
  std::optional<PersonalAcoustics> second_pass;
  std::optional<RowStats> fmllr_prior;
};

UnenrolledRecogniser::UnenrolledRecogniser(Model model, Lexicon lexicon, StaticGraph word_graph,
                                           bool adapt)
    : UnenrolledRecogniser(std::make_shared<Parts>(std::move(model), std::move(lexicon),
                                                   std::move(word_graph), adapt)) {}

UnenrolledRecogniser::UnenrolledRecogniser(const std::shared_ptr<const Parts>& parts)
    : HmmRecogniser({parts, &parts->space}, parts->tuning),
      parts_(parts),
      fmllr_(front_end().dimension()) {}

std::shared_ptr<const Recogniser> UnenrolledRecogniser::Adapted(const Speech& speech) const {
  if (has_heard_all_) return {};
  auto next = std::make_shared<UnenrolledRecogniser>(*this);
  const Matrix cepstra = CepstraOf(speech);
  next->mean_.Add(cepstra);
  if (fmllr_.stats.frames <= kEnoughFrames) next->Learn({cepstra});
  return next;
}

std::shared_ptr<const Recogniser> UnenrolledRecogniser::ForSpeaker(
    const SpeechMean& mean, std::vector<Matrix> cepstra) const {
  auto own = std::make_shared<UnenrolledRecogniser>(*this);
  own->mean_ = mean;
  own->has_heard_all_ = true;
  own->Learn(std::move(cepstra));
  return own;
}

void UnenrolledRecogniser::Learn(std::vector<Matrix> cepstra) {
  if (cepstra.empty() || !parts_->second_pass) return;
  std::vector<Matrix> features = std::move(cepstra);
  for (Matrix& each : features) each = front_end().Features(std::move(each), mean_.Mean());
  if (gender_ == nullptr) gender_ = &parts_->LikeliestGender(features[0]);
  const auto occupancies =
      ParallelMap(Size(features), [&](int n) { return parts_->FirstPass(*gender_, features[n]); });
  // Speech like that of training supports a full transform sooner than an enrolled speaker's.
  FmllrOptions options;
  options.least_full_frames = 900;
  fmllr_.Learn(
      parts_->second_pass->gmms(), *parts_->fmllr_prior, occupancies,
      [&](int n) -> const Matrix& { return features[n]; }, options);
}

HmmRecogniser::Found UnenrolledRecogniser::Search(const Matrix& cepstra,
                                                  const Request& request) const {
  SpeechMean mean = mean_;
  if (!has_heard_all_) mean.Add(cepstra);
  const Matrix features = ApplyAffine(fmllr_.transform, front_end().Features(cepstra, mean.Mean()));
  return SearchWords(parts_->second_pass ? parts_->second_pass->Scorer(features)
                                         : std::make_unique<GmmScorer>(parts_->gmms, features),
                     request);
}

}  // namespace meant
