#include "meant/speaker/unenrolled.h"

#include <map>
#include <mutex>

#include "meant/acoustic/gmm_scorer.h"
#include "meant/adapt/fmllr.h"
#include "meant/base/error.h"
#include "meant/base/parallel.h"
#include "meant/search/aligner.h"
#include "meant/train/matrix_file.h"

namespace meant {
namespace {

// Chosen on speakers held out of AN4 and LibriSpeech. The second pass halves the Gaussians' costs.
constexpr Weights kGmmWeights{1 / 14.0F, 0};
constexpr Weights kAdaptedGmmWeights{1 / 12.0F, 0};
constexpr Weights kBlendWeights{1 / 8.0F, 0};

/// Speech like that of training supports a full transform sooner than an enrolled speaker's.
Matrix SolveTransform(const RowStats& stats, const RowStats& prior) {
  FmllrOptions options;
  options.least_full_frames = 900;
  return EstimateFmllr(stats, prior, options);
}

// A few minutes settle a transform.
constexpr int kEnoughFrames = 20'000;

/// A speaker's segments, between the pass that finds their mean and the one that recognises them.
/// All but the first minute wait on disk. Threads may add to different recordings.
class SegmentStore {
 public:
  explicit SegmentStore(int recordings) : recordings_(recordings) {}

  void Add(int recording, Segment segment) {
    constexpr std::int64_t kFramesInMemory = 6000;
    std::optional<MatrixFile::Entry> entry;
    if ((frames_ += segment.cepstra.rows()) > kFramesInMemory) {
      const std::lock_guard lock(mutex_);
      entry = (file_ ? *file_ : file_.emplace()).Append(std::exchange(segment.cepstra, {}));
    }
    recordings_[recording].emplace_back(std::move(segment), entry);
  }
  void Clear(int recording) { recordings_[recording].clear(); }

  int Count(int recording) const { return Size(recordings_[recording]); }
  Segment Get(int recording, int index) const {
    auto [segment, entry] = recordings_[recording][index];
    if (entry) segment.cepstra = file_->Read(*entry);
    return segment;
  }

 private:
  std::vector<std::vector<std::pair<Segment, std::optional<MatrixFile::Entry>>>> recordings_;
  std::atomic<std::int64_t> frames_{0};
  std::mutex mutex_;
  std::optional<MatrixFile> file_;
};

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
  SegmentStore segments(Size(sources));
  const std::vector<SpeechMean> means = ParallelMap(Size(sources), [&](int n) {
    SpeechMean own;
    try {
      ForEachSegment(sources[n], front_end, [&](Segment segment) {
        own.Add(segment.cepstra);
        segments.Add(n, std::move(segment));
      });
    } catch (const InputError& error) {
      segments.Clear(n);
      outcomes[n] = error.what();
      own = {};
    }
    return own;
  });
  SpeechMean speech;
  for (const SpeechMean& own : means) speech += own;
  const std::vector<float> mean = speech.Mean();

  std::vector<Matrix> first_pass;
  int frames = 0;
  for (int n = 0; acoustics_ && n < Size(sources); ++n) {
    for (int i = 0; i < segments.Count(n) && frames <= kEnoughFrames; ++i) {
      frames +=
          first_pass.emplace_back(front_end.Features(segments.Get(n, i).cepstra, mean)).rows();
    }
  }
  const Matrix transform = EstimateTransform(std::exchange(first_pass, {}));

  ParallelFor(Size(sources), [&](int n) {
    for (int i = 0; i < segments.Count(n); ++i) {
      Append(segments.Get(n, i), mean, transform, std::get<Transcript>(outcomes[n]));
    }
    progress.Step();
  });
  return outcomes;
}

void UnenrolledTranscriber::Append(const Segment& segment, const std::vector<float>& mean,
                                   const Matrix& transform, Transcript& transcript) const {
  const Matrix features = ApplyAffine(transform, front_end().Features(segment.cepstra, mean));
  const int answers = options_.details.num_answers();
  const Recognition recognition =
      acoustics_ ? RecogniseWords(decoders_, acoustics_->Scorer(features),
                                  model_.network ? kBlendWeights : kAdaptedGmmWeights, kFullContext,
                                  answers)
                 : RecogniseWords(decoders_, std::make_unique<GmmScorer>(gmms_, features),
                                  kGmmWeights, kFullContext, answers);
  transcript.Append(segment, recognition, model_.hmms, lexicon_, options_.details);
}

UnenrolledTranscriber::Session::Session(const UnenrolledTranscriber& transcriber)
    : transcriber_(transcriber), stats_(transcriber.front_end().dimension()) {}

Transcript UnenrolledTranscriber::Session::Transcribe(const Segment& sentence) {
  speech_.Add(sentence.cepstra);
  Transcript transcript;
  transcriber_.Append(sentence, speech_.Mean(), transform_, transcript);
  return transcript;
}

void UnenrolledTranscriber::Session::Adapt(const Segment& sentence) {
  if (!transcriber_.fmllr_prior_ || stats_.frames > kEnoughFrames) return;
  const Matrix features = transcriber_.front_end().Features(sentence.cepstra, speech_.Mean());
  if (gender_ == nullptr) gender_ = &transcriber_.LikeliestGender(features);
  AddFmllrStats(transcriber_.acoustics_->gmms(), transcriber_.FirstPass(*gender_, features),
                features, transform_, stats_);
  transform_ = SolveTransform(stats_, *transcriber_.fmllr_prior_);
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
    transform = SolveTransform(stats, *fmllr_prior_);
  }
  return transform;
}

}  // namespace meant
