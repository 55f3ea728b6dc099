#include "meant/speaker/hearing.h"

#include "meant/confusion/corrector.h"
#include "meant/graph/small_graphs.h"
#include "meant/search/phone_lattice.h"

namespace meant {

namespace {

constexpr int kBoundaryStep = 3;

}  // namespace

SearchOptions WordSearch(const Weights& weights, bool with_lattice) {
  return {weights, /*beam=*/14, /*max_active=*/1300, /*lattice_beam=*/with_lattice ? 7.0F : 0,
          kBoundaryStep};
}

PhoneRecogniser::PhoneRecogniser(const Model& model)
    : loop_(BuildPhoneLoop(model.phone_bigram)), decoders_(model.hmms, loop_) {}

Heard PhoneRecogniser::Hear(FrameScorer& scorer, bool with_lattice) const {
  constexpr Weights kWeights{1 / 5.0F, 0};
  constexpr float kContextShare = 0.4F;
  const SearchOptions options{kWeights, /*beam=*/13, /*max_active=*/1200,
                              /*lattice_beam=*/with_lattice ? 8.0F : 0, kBoundaryStep};
  return HeardIn(decoders_.Decode(scorer, options, kContextShare).lattice, kWeights, with_lattice);
}

Heard HeardIn(const Lattice& lattice, const Weights& weights, bool with_lattice) {
  const Path best = BestPath(lattice, weights);
  if (with_lattice) return {MergeByFrame(lattice), best.SpeechPhones()};
  std::vector<Phone> phones;
  for (const TimedPhone& timed : best.phones) phones.push_back(timed.phone);
  return {LinearLattice(phones), best.SpeechPhones()};
}

}  // namespace meant
