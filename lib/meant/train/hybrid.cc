#include "meant/train/hybrid.h"

#include <fmt/core.h>

#include <algorithm>

#include "meant/adapt/fmllr.h"
#include "meant/adapt/network_learning.h"
#include "meant/audio/endpoints.h"
#include "meant/base/parallel.h"
#include "meant/train/perturbation.h"

namespace meant {
namespace {

/// About as much of one speaker as an enrolment holds. Each copy of it is a made-up speaker.
std::vector<std::vector<int>> Sittings(const TrainingSet& set,
                                       const std::vector<Alignment>& alignments) {
  constexpr int kSittingFrames = 6000;
  std::vector<std::vector<int>> sittings;
  for (const std::vector<int>& utterances : set.speakers()) {
    int frames = kSittingFrames;
    for (const int utterance : utterances) {
      if (alignments[utterance].empty()) continue;
      if (frames >= kSittingFrames) {
        sittings.emplace_back();
        frames = 0;
      }
      sittings.back().push_back(utterance);
      frames += set[utterance].num_frames();
    }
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
  Copies(const TrainingSet& set, const std::vector<Alignment>& alignments, const Model& model,
         int count, Reporter& reporter)
      : alignments_(alignments),
        model_(model),
        gmms_(model.GmmsForTransforms()),
        prior_(FmllrPrior(model.GmmsForTransforms())) {
    const auto sittings = Sittings(set, alignments);
    ProgressCounter progress(reporter, "perturbing the audio", Size(sittings));
    const auto copied = ParallelMap(Size(sittings), [&](int index) {
      std::vector<Audio> audio;
      for (const int utterance : sittings[index]) {
        audio.push_back(TrimSilences(ReadAudio(set[utterance].recording.audio)));
      }
      Random random(index);
      std::vector<Entry> entries;
      for (int copy = 0; copy <= count; ++copy) {
        Add(sittings[index], audio, copy == 0 ? Perturbation() : Perturbation::Draw(random), random,
            entries);
      }
      progress.Step();
      return entries;
    });
    for (const std::vector<Entry>& entries : copied) {
      entries_.insert(entries_.end(), entries.begin(), entries.end());
    }
    for (const Entry& entry : entries_) ends_.push_back(ends_.back() + entry.cepstra.rows);
  }

  Example Draw(Random& random) const {
    const auto frame = static_cast<std::int64_t>(random.Next() % ends_.back());
    const Entry& entry =
        entries_[std::upper_bound(ends_.begin(), ends_.end(), frame) - ends_.begin() - 1];
    Example example{file_.Read(entry.cepstra), {}, {}};
    for (const Occupancy& occupancy : States(entry.utterance, entry.cepstra.rows)) {
      example.pdfs.push_back(occupancy.pdf);
    }
    const float choice = random.Uniform();
    if (choice < 0.85F) example.transform = file_.Read(choice < 0.6F ? entry.full : entry.diagonal);
    return example;
  }

 private:
  struct Entry {
    int utterance;
    MatrixFile::Entry cepstra, full, diagonal;
  };

  std::vector<Occupancy> States(int utterance, int frames) const {
    return Retime(Occupancies(alignments_[utterance], model_.hmms), frames);
  }

  void Add(const std::vector<int>& utterances, const std::vector<Audio>& audio,
           const Perturbation& perturbation, Random& random, std::vector<Entry>& entries) {
    std::vector<Matrix> cepstra;
    SpeechMean mean;
    for (const Audio& original : audio) {
      mean.Add(
          cepstra.emplace_back(model_.front_end.Cepstra(perturbation.Apply(original, random))));
    }
    RowStats stats(model_.front_end.dimension());
    for (int n = 0; n < Size(utterances); ++n) {
      SubtractMean(mean.Mean(), cepstra[n]);
      AddFmllrStats(gmms_, SpeechOnly(States(utterances[n], cepstra[n].rows()), model_.hmms),
                    model_.front_end.Features(cepstra[n]), {}, stats);
    }
    const auto full = file_.Append(EstimateFmllr(stats, prior_));
    stats.AddScaled(prior_, FmllrOptions().prior_frames);
    const auto diagonal = file_.Append(SolveFmllr(stats, TransformForm::kDiagonal));
    for (int n = 0; n < Size(utterances); ++n) {
      entries.push_back({utterances[n], file_.Append(cepstra[n]), full, diagonal});
    }
  }

  const std::vector<Alignment>& alignments_;
  const Model& model_;
  PackedGmms gmms_;
  RowStats prior_;
  MatrixFile file_;
  std::vector<Entry> entries_;
  /// Running totals of frames, from zero.
  std::vector<std::int64_t> ends_{0};
};

}  // namespace

Network TrainNetwork(const TrainingSet& set, const std::vector<Alignment>& alignments,
                     const Model& model, const HybridOptions& options, Reporter& reporter) {
  const Copies copies(set, alignments, model, options.copies, reporter);
  std::vector<double> frames_of_pdfs(model.hmms.num_pdfs());
  for (const Alignment& alignment : alignments) {
    for (const Occupancy& occupancy : Occupancies(alignment, model.hmms))
      ++frames_of_pdfs[occupancy.pdf];
  }
  Network network = Network::Untrained(model.front_end.dimension(), options.windows, options.width,
                                       model.hmms.num_pdfs());
  LearningOptions learning;
  learning.frames = options.epochs * set.num_frames();
  const float loss = Learn(
      network, model.front_end, [&](Random& random) { return copies.Draw(random); }, frames_of_pdfs,
      learning, reporter);
  reporter.Note(fmt::format("network: cross-entropy {:.2f} a frame", loss));
  return network;
}

}  // namespace meant
