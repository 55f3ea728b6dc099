#include "meant/hmm/train/hybrid.h"

#include <fmt/core.h>

#include <algorithm>

#include "meant/audio/endpoints.h"
#include "meant/audio/perturbation.h"
#include "meant/base/parallel.h"
#include "meant/hmm/adapt/fmllr.h"
#include "meant/hmm/adapt/tdnn_learning.h"

namespace meant {
namespace {

using Sitting = std::vector<const Shard::Member*>;

/// About as much of one speaker as an enrolment holds. Each copy of it is a made-up speaker.
std::vector<Sitting> Sittings(const Shard& shard) {
  constexpr int kSittingFrames = 6000;
  std::vector<Sitting> sittings;
  int frames = 0;
  for (const Shard::Member& utterance : shard.utterances) {
    if (utterance.alignment.empty()) continue;
    if (sittings.empty() || frames >= kSittingFrames ||
        sittings.back()[0]->speaker != utterance.speaker) {
      sittings.emplace_back();
      frames = 0;
    }
    sittings.back().push_back(&utterance);
    frames += utterance.cepstra.rows;
  }
  return sittings;
}

/// The original's states, at another speed.
std::vector<Occupancy> Retime(const std::vector<Occupancy>& original, int frames) {
  std::vector<Occupancy> retimed(frames);
  for (int t = 0; t < frames; ++t) {
    retimed[t] = original[static_cast<int>((t + 0.5) * Size(original) / frames)];
    retimed[t].frame = t;
  }
  return retimed;
}

/// Perturbed copies of the corpus, kept on disk.
class Copies {
 public:
  explicit Copies(const Model& model)
      : model_(model),
        gmms_(model.GmmsForTransforms()),
        prior_(FmllrPrior(model.GmmsForTransforms())) {}

  /// Adds the original, and `count` copies.
  void Add(const Shard& shard, int count) {
    const std::vector<Sitting> sittings = Sittings(shard);
    const auto copied = ParallelMap(Size(sittings), [&](int index) {
      std::vector<Audio> audio;
      for (const Shard::Member* utterance : sittings[index]) {
        audio.push_back(TrimSilences(ReadAudio(utterance->recording.audio)));
      }
      Random random(num_sittings_ + index);
      std::vector<Entry> entries;
      for (int copy = 0; copy <= count; ++copy) {
        Add(sittings[index], audio, copy == 0 ? Perturbation() : Perturbation::Draw(random), random,
            entries);
      }
      return entries;
    });
    num_sittings_ += Size(sittings);
    for (const std::vector<Entry>& entries : copied) {
      entries_.insert(entries_.end(), entries.begin(), entries.end());
      for (const Entry& entry : entries) ends_.push_back(ends_.back() + entry.cepstra.rows);
    }
  }

  AlignedCepstra Draw(Random& random) const {
    const auto frame = static_cast<std::int64_t>(random.Next() % ends_.back());
    const Entry& entry =
        entries_[std::upper_bound(ends_.begin(), ends_.end(), frame) - ends_.begin() - 1];
    AlignedCepstra example{file_.Read(entry.cepstra), {}, {}};
    const Matrix pdfs = file_.Read(entry.pdfs);
    for (const float pdf : Span<const float>(pdfs)) example.pdfs.push_back(static_cast<int>(pdf));
    const float choice = random.Uniform();
    if (choice < 0.85F) example.transform = file_.Read(choice < 0.6F ? entry.full : entry.diagonal);
    return example;
  }

 private:
  struct Entry {
    MatrixFile::Entry cepstra, pdfs, full, diagonal;
  };

  void Add(const Sitting& utterances, const std::vector<Audio>& audio,
           const Perturbation& perturbation, Random& random, std::vector<Entry>& entries) {
    std::vector<Matrix> cepstra;
    SpeechMean mean;
    for (const Audio& original : audio) {
      mean.Add(
          cepstra.emplace_back(model_.front_end.Cepstra(perturbation.Apply(original, random))));
    }
    RowStats stats(model_.front_end.dimension());
    std::vector<Matrix> pdfs;
    for (int n = 0; n < Size(utterances); ++n) {
      SubtractMean(mean.Mean(), cepstra[n]);
      const std::vector<Occupancy> states =
          Retime(Occupancies(utterances[n]->alignment, model_.hmms), cepstra[n].rows());
      Matrix& own = pdfs.emplace_back(Size(states), 1);
      for (const Occupancy& state : states) own(state.frame, 0) = static_cast<float>(state.pdf);
      AddFmllrStats(gmms_, SpeechOnly(states, model_.hmms), model_.front_end.Features(cepstra[n]),
                    {}, stats);
    }
    const auto full = file_.Append(EstimateFmllr(stats, prior_));
    stats.AddScaled(prior_, FmllrOptions().prior_frames);
    const auto diagonal = file_.Append(SolveFmllr(stats, TransformForm::kDiagonal));
    for (int n = 0; n < Size(utterances); ++n) {
      entries.push_back({file_.Append(cepstra[n]), file_.Append(pdfs[n]), full, diagonal});
    }
  }

  const Model& model_;
  PackedGmms gmms_;
  RowStats prior_;
  MatrixFile file_;
  int num_sittings_ = 0;
  std::vector<Entry> entries_;
  /// Running totals of frames, from zero.
  std::vector<std::int64_t> ends_{0};
};

}  // namespace

Tdnn TrainNetwork(const Workers& workers, const Model& model, const HybridOptions& options,
                  Reporter& reporter) {
  constexpr float kEpochsForEachCopy = 6;
  const int num_copies =
      std::max(options.copies, static_cast<int>(options.epochs / kEpochsForEachCopy));
  Copies copies(model);
  std::vector<double> frames_of_pdfs(model.hmms.num_pdfs());
  double frames = 0;
  ProgressCounter progress(reporter, "perturbing the audio, shard", workers.num_shards());
  for (int index = 0; index < workers.num_shards(); ++index) {
    const Shard shard = workers.Load(index);
    copies.Add(shard, num_copies);
    for (const Shard::Member& utterance : shard.utterances) {
      frames += utterance.cepstra.rows;
      for (const Occupancy& occupancy : Occupancies(utterance.alignment, model.hmms))
        ++frames_of_pdfs[occupancy.pdf];
    }
    progress.Step();
  }
  Tdnn network = Tdnn::Untrained(model.front_end.dimension(), options.windows, options.width,
                                 model.hmms.num_pdfs());
  LearningOptions learning;
  learning.frames = options.epochs * frames;
  const float loss = Learn(
      network, model.front_end, [&](Random& random) { return copies.Draw(random); }, frames_of_pdfs,
      learning, reporter);
  reporter.Note(fmt::format("network: cross-entropy {:.2f} a frame", loss));
  return network;
}

}  // namespace meant
