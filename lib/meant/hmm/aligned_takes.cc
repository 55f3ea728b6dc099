#include "meant/hmm/aligned_takes.h"

#include <algorithm>
#include <cmath>

#include "meant/base/error.h"
#include "meant/base/parallel.h"
#include "meant/base/quantile.h"
#include "meant/graph/small_graphs.h"
#include "meant/hmm/acoustic/gmm_scorer.h"
#include "meant/hmm/adapt/fmllr.h"
#include "meant/hmm/personal_system.h"
#include "meant/hmm/shortfall.h"
#include "meant/hmm/train/corpus_shards.h"
#include "meant/search/aligner.h"

namespace meant {
namespace {

/// Aligns each take, if it can be. Returns the model moved towards the speaker by one transform.
PersonalSystem AlignEach(const Model& model, const Lexicon& lexicon, AlignedTakes& all) {
  const PackedGmms gmms(model.gmms);
  const auto speech = ParallelMap(Size(all.takes), [&](int index) {
    auto& [take, features, transcript, alignment] = all.takes[index];
    features = model.front_end.Features(take->cepstra, all.mean);
    transcript = BuildTranscriptGraph(lexicon, take->words);
    GmmScorer scorer(gmms, features);
    if (const auto forced = Align(model.hmms, transcript, scorer)) alignment = forced->states;
    return SpeechOnly(Occupancies(alignment, model.hmms), model.hmms);
  });
  Fmllr fmllr(model.front_end.dimension());
  fmllr.Learn(PackedGmms(model.GmmsForTransforms()), FmllrPrior(model.GmmsForTransforms()), speech,
              [&](int n) -> const Matrix& { return all.takes[n].features; });
  PersonalSystem system = PersonalSystem::Unadapted(model);
  system.transform = fmllr.transform;
  return system;
}

/// Finds the takes that are another sentence. With no adaptation, a hard speaker's true takes would
/// fit no better than those.
class MismatchFinder {
 public:
  MismatchFinder(const Model& model, const PersonalSystem& adapted,
                 const std::vector<AlignedTake>& takes)
      : acoustics_(model, adapted), takes_(takes), misfits_(ParallelMap(Size(takes), [&](int n) {
          return takes[n].alignment.empty() ? HUGE_VALF : Misfits(n, {n})[0];
        })) {}

  /// Impaired speech fits badly throughout, and sentences worse than words. So a take must fit far
  /// worse than those of about its length; and then one of their transcripts must fit it as well.
  bool IsMismatched(int take) const {
    constexpr int kLeastPeers = 4;
    constexpr float kLeastShare = 0.55F, kLeastMargin = 0.9F, kDeviations = 4, kAsWell = 1.03F;
    if (takes_[take].alignment.empty()) return true;
    const std::vector<int> peers = PeersOf(take);
    if (Size(peers) < kLeastPeers) return false;
    const float typical = Quantile(MapEach(peers, [&](int n) { return misfits_[n]; }), 0.5);
    const float spread =
        Quantile(MapEach(peers, [&](int n) { return std::abs(misfits_[n] - typical); }), 0.5);
    // One word's misfit is mostly chance, and its harm is small.
    const float allowance = takes_[take].take->words.size() == 1 ? 2 : 1;
    if (misfits_[take] <=
        typical + allowance * std::max({kLeastShare * typical, kLeastMargin, kDeviations * spread}))
      return false;
    return !Every(Misfits(take, peers),
                  [&](float other) { return other > kAsWell * misfits_[take]; });
  }

 private:
  /// Of one take's sound, under each of some takes' transcripts.
  std::vector<float> Misfits(int take, const std::vector<int>& transcripts) const {
    const auto scorer = acoustics_.Scorer(takes_[take].features);
    return MapEach(transcripts, [&](int n) {
      const auto forced = Align(acoustics_.hmms(), takes_[n].transcript, *scorer);
      return Shortfall(forced ? forced->states : Alignment(), acoustics_.hmms(),
                       takes_[take].take->cepstra, *scorer)
          .Mean(0, scorer->num_frames());
    });
  }

  /// The takes of other texts that are nearest in length.
  std::vector<int> PeersOf(int take) const {
    constexpr int kMost = 10;
    std::vector<int> peers;
    for (int n = 0; n < Size(takes_); ++n) {
      if (!takes_[n].alignment.empty() && takes_[n].take->words != takes_[take].take->words)
        peers.push_back(n);
    }
    const auto unlikeness = [&](int n) {
      return std::abs(std::log(1.0 * Size(takes_[n].alignment) / Size(takes_[take].alignment)));
    };
    std::stable_sort(peers.begin(), peers.end(),
                     [&](int a, int b) { return unlikeness(a) < unlikeness(b); });
    peers.resize(std::min(Size(peers), kMost));
    return peers;
  }

  PersonalAcoustics acoustics_;
  const std::vector<AlignedTake>& takes_;
  std::vector<float> misfits_;
};

}  // namespace

AlignedTakes AlignTakes(const Model& model, const Lexicon& lexicon, std::vector<Take>& takes,
                        Reporter& reporter, const std::string& by_whom) {
  AlignedTakes all;
  SpeechMean mean;
  for (Take& take : takes) {
    if (take.words.empty()) continue;
    try {
      if (take.cepstra.empty()) throw InputError(take.recording.audio.path + " holds no speech");
      RequireRoomFor(take.words, lexicon, take.cepstra.rows(), take.recording);
      mean.Add(take.cepstra);
      all.takes.push_back({&take, {}, {}, {}});
    } catch (const InputError& error) {
      reporter.Note(error.what() + ("; skipped" + by_whom));
      take.words.clear();
    }
  }
  all.mean = mean.Mean();
  const PersonalSystem adapted = AlignEach(model, lexicon, all);
  const MismatchFinder finder(model, adapted, all.takes);
  const auto is_wrong = ParallelMap(Size(all.takes), [&](int n) { return finder.IsMismatched(n); });
  AlignedTakes matching{all.mean, {}};
  for (int n = 0; n < Size(is_wrong); ++n) {
    if (!is_wrong[n]) {
      matching.takes.push_back(std::move(all.takes[n]));
      continue;
    }
    Take& take = takes[all.takes[n].take - takes.data()];
    reporter.Note(take.recording.audio.path + " does not sound like its transcript; left out" +
                  by_whom);
    take.words.clear();
    take.is_mismatched = true;
  }
  if (matching.takes.empty()) throw InputError("no recording can be used for enrolment");
  return matching;
}

}  // namespace meant
