#include "meant/speaker/hearing.h"

#include "meant/confusion/corrector.h"
#include "meant/graph/small_graphs.h"

namespace meant {

SearchOptions WordSearch(const Weights& weights, bool with_lattice) {
  return {weights, 14, 2000, with_lattice ? 7.0F : 0, 1};
}

PhoneRecogniser::PhoneRecogniser(const Model& model)
    : loop_(BuildPhoneLoop(model.phone_bigram)), decoders_(model.hmms, loop_) {}

Heard PhoneRecogniser::Hear(FrameScorer& scorer, bool with_lattice) const {
  SearchOptions options = kPhoneLoopSearch;
  options.weights.acoustic_scale = 1 / 7.0F;
  options.weights.word_penalty = 0;
  options.beam = 11;
  options.max_active = 1200;
  options.exit_share = 1;
  if (with_lattice) options.lattice_beam = 5;
  return HeardIn(decoders_.Decode(scorer, options).lattice, options.weights, with_lattice);
}

Heard HeardIn(Lattice lattice, const Weights& weights, bool with_lattice) {
  const Path best = BestPath(lattice, weights);
  if (with_lattice) return {std::move(lattice), best.SpeechPhones()};
  std::vector<Phone> phones;
  for (const TimedPhone& timed : best.phones) phones.push_back(timed.phone);
  return {LinearLattice(phones), best.SpeechPhones()};
}

}  // namespace meant
