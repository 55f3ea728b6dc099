#include "meant/hmm/phone_recogniser.h"

#include "meant/confusion/corrector.h"
#include "meant/graph/small_graphs.h"
#include "meant/hmm/acoustic/cached_scorer.h"
#include "meant/hmm/acoustic/gmm_scorer.h"
#include "meant/search/phone_lattice.h"

namespace meant {

std::unique_ptr<FrameScorer> CachedGmmScorer(const PackedGmms& gmms, const Matrix& features) {
  return std::make_unique<CachedScorer>(std::make_unique<GmmScorer>(gmms, features));
}

PhoneRecogniser::PhoneRecogniser(const Model& model, const PhoneDecodeOptions& options)
    : options_(options), loop_(BuildPhoneLoop(model.phone_bigram)), decoders_(model.hmms, loop_) {}

Heard PhoneRecogniser::Hear(FrameScorer& scorer, const TwoPassDecoders* words) const {
  constexpr float kLoopContextShare = 0.4F;
  // Never with a speaker's own weights, since the confusions were counted under these.
  // Where the acoustics are weak, a thinner lattice lacks the phones that were meant.
  constexpr float kBeam = 17, kLatticeBeam = 15;
  const SearchOptions search = options_.from_words
                                   ? WordSearch(ForSearch(kDefaultPlainTuning), options_.lattice)
                                   : SearchOptions{{1 / 5.0F, 0},
                                                   kBeam,
                                                   /*max_active=*/1200,
                                                   options_.lattice ? kLatticeBeam : 0,
                                                   /*boundary_step=*/3};
  const Lattice lattice = options_.from_words
                              ? words->Decode(scorer, search, kFullContext).lattice
                              : decoders_.Decode(scorer, search, kLoopContextShare).lattice;
  const Path best = BestPath(lattice, search.weights);
  if (options_.lattice) return {MergeByFrame(lattice), best.SpeechPhones()};
  std::vector<Phone> phones;
  for (const TimedPhone& timed : best.phones) phones.push_back(timed.phone);
  return {LinearLattice(phones), best.SpeechPhones()};
}

}  // namespace meant
