#include "meant/speaker/enrolment_data.h"

#include <algorithm>
#include <cmath>
#include <cstdio>
#include <cstdlib>

#include "meant/acoustic/gmm_scorer.h"
#include "meant/base/error.h"
#include "meant/base/parallel.h"
#include "meant/graph/small_graphs.h"
#include "meant/search/aligner.h"
#include "meant/search/decoder_pool.h"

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

}  // namespace

EnrolmentData::EnrolmentData(const Model& model, const Lexicon& lexicon, std::vector<Take>& takes,
                             Reporter& reporter)
    : model_(model), lexicon_(lexicon) {
  const std::vector<double> misfits = Prepare(takes);
  const double limit = MisfitLimit(misfits);
  std::vector<Take> matching;
  std::vector<AlignedTake> aligned;
  for (int take = 0; take < Size(takes); ++take) {
    if (misfits[take] > limit) {
      reporter.Note(takes[take].name + " does not sound like its transcript; left out");
    } else {
      matching.push_back(std::move(takes[take]));
      aligned.push_back(std::move(takes_[take]));
    }
  }
  takes = std::move(matching);
  takes_ = std::move(aligned);
  if (takes.empty()) throw InputError("no recording can be used for enrolment");
}

std::vector<double> EnrolmentData::Prepare(const std::vector<Take>& takes) {
  SpeechMean mean;
  for (const Take& take : takes) mean.Add(take.cepstra);
  mean_ = mean.Mean();
  const PackedGmms gmms(model_.gmms);
  const StaticGraph loop = BuildPhoneLoop(model_.phone_bigram);
  const DecoderPool decoders(model_.hmms, loop);
  // Any narrower, and the search can stay in silence all through, which hides a misfit.
  constexpr SearchOptions kRoughLoopSearch{kPhoneLoopSearch.weights, 9, 400, 0};
  takes_.resize(takes.size());
  return ParallelMap(Size(takes), [&](int index) {
    AlignedTake& take = takes_[index];
    take.words = takes[index].words;
    take.cepstra = takes[index].cepstra;
    SubtractMean(mean_, take.cepstra);
    take.features = model_.front_end.Features(take.cepstra);
    take.transcript = BuildTranscriptGraph(lexicon_, take.words);
    GmmScorer scorer(gmms, take.features);
    const auto forced = Align(model_.hmms, take.transcript, scorer);
    if (!forced) return HUGE_VAL;
    take.alignment = forced->states;
    const Path free =
        BestPath(decoders.Decode(scorer, kRoughLoopSearch).lattice, kRoughLoopSearch.weights);
    // A short take's misfit is mostly chance, so it is spread over some frames more.
    double frames = 50;
    for (const auto& [phone, start, end] : free.phones)
      frames += phone == kSilence ? 0 : end - start;
    return (forced->path.acoustic_cost - free.acoustic_cost) / frames;
  });
}

int EnrolmentData::num_folds() const {
  constexpr int kFolds = 4;
  return std::min(kFolds, size());
}

std::vector<int> EnrolmentData::Inside(int fold) const {
  std::vector<int> takes;
  for (int take = 0; take < size(); ++take) {
    if (FoldOf(take) == fold) takes.push_back(take);
  }
  return takes;
}

std::vector<int> EnrolmentData::Outside(int fold) const {
  std::vector<int> takes;
  for (int take = 0; take < size(); ++take) {
    if (FoldOf(take) != fold) takes.push_back(take);
  }
  return takes;
}

}  // namespace meant
