#include "meant/train/phone_statistics.h"

#include <cmath>
#include <numeric>

#include "meant/acoustic/gmm_scorer.h"
#include "meant/base/parallel.h"
#include "meant/confusion/smoothing.h"
#include "meant/graph/small_graphs.h"
#include "meant/search/decoder_pool.h"

namespace meant {

Matrix EstimatePhoneBigram(const std::vector<Alignment>& alignments, int num_phones) {
  DoubleMatrix counts(num_phones, num_phones, 0.5);
  for (const Alignment& alignment : alignments) {
    Phone before = kNoPhone;
    for (const AlignedPhone& aligned : alignment) {
      ++counts(before, aligned.phone);
      before = aligned.phone;
    }
    ++counts(before, kNoPhone);
  }
  // Atypical speakers make sequences that the training text never does, so none may be very dear.
  constexpr double kEvenShare = 0.1;
  Matrix costs(num_phones, num_phones);
  for (Phone before = 0; before < num_phones; ++before) {
    const double total = std::accumulate(counts.Row(before), counts.Row(before) + num_phones, 0.0);
    for (Phone after = 0; after < num_phones; ++after) {
      costs(before, after) = static_cast<float>(
          -std::log((1 - kEvenShare) * counts(before, after) / total + kEvenShare / num_phones));
    }
  }
  return costs;
}

DoubleMatrix EstimateSiConfusions(const TrainingSet& set, const std::vector<Alignment>& alignments,
                                  const Model& model, Reporter& reporter) {
  constexpr double kEnoughFrames = 200'000;
  const std::vector<int> sample = set.Sample(kEnoughFrames);
  const PackedGmms gmms(model.gmms);
  const StaticGraph loop = BuildPhoneLoop(model.phone_bigram);
  const DecoderPool decoders(model.hmms, loop);
  ProgressCounter progress(reporter, "counting confusions", Size(sample));
  const std::vector<PhonePair> pairs = ParallelMap(Size(sample), [&](int n) {
    PhonePair pair{PhonesOf(alignments[sample[n]]), {}};
    if (!pair.intended.empty()) {
      GmmScorer scorer(gmms, model.front_end.Features(set.Cepstra(sample[n])));
      const Lattice heard = decoders.Decode(scorer, kPhoneLoopSearch).lattice;
      pair.heard = BestPath(heard, kPhoneLoopSearch.weights).SpeechPhones();
    }
    progress.Step();
    return pair;
  });
  return EstimateSiMatrix(pairs, ConfusionPhones(model.phones));
}

}  // namespace meant
