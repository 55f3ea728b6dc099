#include "meant/hmm/aligned_takes.h"

#include <algorithm>
#include <cmath>

#include "meant/acoustic/gmm_scorer.h"
#include "meant/base/error.h"
#include "meant/base/parallel.h"
#include "meant/graph/small_graphs.h"
#include "meant/search/aligner.h"
#include "meant/search/decoder_pool.h"
#include "meant/train/training_set.h"

namespace meant {
namespace {

double Median(std::vector<double> values) {
  std::nth_element(values.begin(), values.begin() + Size(values) / 2, values.end());
  return values[values.size() / 2];
}

/// The misfit beyond which a take is another sentence. Impaired speech fits badly throughout, so
/// the speaker's other takes set the scale.
double MisfitLimit(std::vector<double> misfits) {
  constexpr int kLeastTakes = 5;
  constexpr double kLeastMargin = 4.0;
  constexpr double kDeviations = 6;
  misfits.erase(std::remove(misfits.begin(), misfits.end(), HUGE_VAL), misfits.end());
  if (Size(misfits) < kLeastTakes) return std::numeric_limits<double>::max();
  const double median = Median(misfits);
  for (double& misfit : misfits) misfit = std::abs(misfit - median);
  return median + std::max(kLeastMargin, kDeviations * Median(misfits));
}

/// Aligns each take, and returns how much worse it fits its transcript than the best string of any
/// phones.
std::vector<double> AlignEach(const Model& model, const Lexicon& lexicon, AlignedTakes& all) {
  const PackedGmms gmms(model.gmms);
  const StaticGraph loop = BuildPhoneLoop(model.phone_bigram);
  const DecoderPool decoders(model.hmms, loop);
  // Any narrower, and the search can stay in silence all through, which hides a misfit.
  constexpr SearchOptions kRoughLoopSearch{kPhoneLoopSearch.weights, 9, 400, 0};
  return ParallelMap(Size(all.takes), [&](int index) {
    auto& [take, features, transcript, alignment] = all.takes[index];
    features = model.front_end.Features(take->cepstra, all.mean);
    transcript = BuildTranscriptGraph(lexicon, take->words);
    GmmScorer scorer(gmms, features);
    const auto forced = Align(model.hmms, transcript, scorer);
    if (!forced) return HUGE_VAL;
    alignment = forced->states;
    const Path free =
        BestPath(decoders.Decode(scorer, kRoughLoopSearch).lattice, kRoughLoopSearch.weights);
    // A short take's misfit is mostly chance, so it is spread over some frames more.
    double frames = 50;
    for (const auto& [phone, start, end] : free.phones)
      frames += phone == kSilence ? 0 : end - start;
    return (forced->path.acoustic_cost - free.acoustic_cost) / frames;
  });
}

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
  const std::vector<double> misfits = AlignEach(model, lexicon, all);
  const double limit = MisfitLimit(misfits);
  AlignedTakes matching{all.mean, {}};
  for (int n = 0; n < Size(misfits); ++n) {
    if (misfits[n] <= limit) {
      matching.takes.push_back(std::move(all.takes[n]));
      continue;
    }
    Take& take = takes[all.takes[n].take - takes.data()];
    reporter.Note(take.recording.audio.path + " does not sound like its transcript; left out" +
                  by_whom);
    take.words.clear();
  }
  if (matching.takes.empty()) throw InputError("no recording can be used for enrolment");
  return matching;
}

}  // namespace meant
