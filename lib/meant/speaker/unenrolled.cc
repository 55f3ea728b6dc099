#include "meant/speaker/unenrolled.h"

#include <map>

#include "meant/acoustic/gmm_scorer.h"
#include "meant/adapt/fmllr.h"
#include "meant/base/error.h"
#include "meant/base/parallel.h"
#include "meant/search/aligner.h"

namespace meant {
namespace {

// For speech like that of training, which can trust its acoustics more than an enrolled speaker's.
constexpr Weights kGmmWeights{1 / 14.0F, 0};
constexpr Weights kBlendWeights{1 / 7.0F, 0};

}  // namespace

UnenrolledTranscriber::UnenrolledTranscriber(const Model& model, const Lexicon& lexicon,
                                             const StaticGraph& word_graph,
                                             const UnenrolledOptions& options)
    : model_(model),
      lexicon_(lexicon),
      options_(options),
      decoders_(model.hmms, word_graph),
      gmms_(model.gmms) {
  if (!options.adapt || !(model.adaptive_gmms || model.network)) return;
  for (const Matrix& means : model.gender_means) genders_.emplace_back(model.gmms, means);
  second_pass_ = PersonalSystem::Unadapted(model);
  acoustics_.emplace(model, second_pass_);
  fmllr_prior_ = FmllrPrior(model.GmmsForTransforms());
}

std::vector<Outcome> UnenrolledTranscriber::Transcribe(const std::vector<Recording>& recordings,
                                                       Reporter& reporter) const {
  std::vector<std::vector<int>> speakers;
  std::map<std::string, int> numbers;
  for (int i = 0; i < Size(recordings); ++i) {
    const std::string& name = recordings[i].speaker;
    const int number =
        name.empty() ? Size(speakers) : numbers.emplace(name, Size(speakers)).first->second;
    if (number == Size(speakers)) speakers.emplace_back();
    speakers[number].push_back(i);
  }
  std::vector<Outcome> outcomes(recordings.size());
  ProgressCounter progress(reporter, "transcribing", Size(recordings));
  ParallelFor(Size(speakers), [&](int speaker) {
    std::vector<AudioSource> sources;
    for (const int i : speakers[speaker]) sources.push_back(recordings[i].audio);
    std::vector<Outcome> own = TranscribeSpeaker(sources, progress);
    for (int n = 0; n < Size(own); ++n) outcomes[speakers[speaker][n]] = std::move(own[n]);
  });
  return outcomes;
}

std::vector<Outcome> UnenrolledTranscriber::TranscribeSpeaker(
    const std::vector<AudioSource>& sources, ProgressCounter& progress) const {
  const FrontEnd& front_end = model_.front_end;
  std::vector<Outcome> outcomes(sources.size());
  std::vector<std::vector<Segment>> recordings(sources.size());
  ParallelFor(Size(sources), [&](int n) {
    try {
      ForEachSegment(sources[n], front_end,
                     [&](Segment segment) { recordings[n].push_back(std::move(segment)); });
    } catch (const InputError& error) {
      recordings[n].clear();
      outcomes[n] = error.what();
    }
  });
  SpeechMean speech;
  for (const std::vector<Segment>& segments : recordings) {
    for (const Segment& segment : segments) speech.Add(segment.cepstra);
  }
  const std::vector<float> mean = speech.Mean();

  // A few minutes settle a transform.
  constexpr int kEnoughFrames = 20'000;
  std::vector<Matrix> first_pass;
  int frames = 0;
  for (const std::vector<Segment>& segments : recordings) {
    for (const Segment& segment : segments) {
      if (!acoustics_ || frames > kEnoughFrames) break;
      frames += first_pass.emplace_back(front_end.Features(segment.cepstra, mean)).rows();
    }
  }
  const Matrix transform = EstimateTransform(first_pass);

  ParallelFor(Size(sources), [&](int n) {
    for (const Segment& segment : recordings[n]) {
      const Matrix features = ApplyAffine(transform, front_end.Features(segment.cepstra, mean));
      const int answers = options_.details.num_answers();
      const Recognition recognition =
          acoustics_ ? RecogniseWords(decoders_, acoustics_->Scorer(features), kBlendWeights,
                                      kFullContext, answers)
                     : RecogniseWords(decoders_, std::make_unique<GmmScorer>(gmms_, features),
                                      kGmmWeights, kFullContext, answers);
      std::get<Transcript>(outcomes[n])
          .Append(segment, recognition, model_.hmms, lexicon_, options_.details);
    }
    progress.Step();
  });
  return outcomes;
}

std::vector<Occupancy> UnenrolledTranscriber::FirstPass(const PackedGmms& gmms,
                                                        const Matrix& features) const {
  GmmScorer scorer(gmms, features);
  const Path path = BestPath(
      decoders_.Decode(scorer, WordSearch(kGmmWeights, false), kFullContext).lattice, kGmmWeights);
  return SpeechOnly(Occupancies(AlignStates(model_.hmms, path.phones, scorer), model_.hmms),
                    model_.hmms);
}

const PackedGmms& UnenrolledTranscriber::LikeliestGender(const Matrix& features) const {
  const PackedGmms* likeliest = &gmms_;
  if (genders_.empty()) return *likeliest;
  const std::vector<Occupancy> occupancies = FirstPass(gmms_, features);
  double most = -kInfiniteCost;
  std::vector<float> shares;
  for (const PackedGmms& gender : genders_) {
    double log_likelihood = 0;
    for (const Occupancy& at : occupancies)
      log_likelihood += gender.Posteriors(at.pdf, features.Row(at.frame), shares);
    if (log_likelihood > most) std::tie(most, likeliest) = std::tuple(log_likelihood, &gender);
  }
  return *likeliest;
}

Matrix UnenrolledTranscriber::EstimateTransform(const std::vector<Matrix>& features) const {
  if (features.empty() || !acoustics_ || !fmllr_prior_) return {};
  const PackedGmms& gmms = LikeliestGender(features[0]);
  const auto occupancies =
      ParallelMap(Size(features), [&](int n) { return FirstPass(gmms, features[n]); });
  Matrix transform;
  for (int round = 0; round < 2; ++round) {
    RowStats stats(model_.front_end.dimension());
    for (int n = 0; n < Size(features); ++n) {
      AddFmllrStats(acoustics_->gmms(), occupancies[n], features[n], transform, stats);
    }
    transform = EstimateFmllr(stats, *fmllr_prior_);
  }
  return transform;
}

}  // namespace meant
