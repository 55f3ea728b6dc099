#include "meant/rescore/rescoring_system.h"

#include <algorithm>
#include <cmath>

#include "meant/confusion/edit_search.h"
#include "meant/confusion/edit_training.h"

namespace meant {
namespace {

/// From the recordings outside one half.
EditTable EditsWithout(int half, const std::vector<HeldOut>& recordings, const Likeness& phones) {
  std::vector<EditExample> examples;
  for (const auto& [said, evidence, own_half] : recordings) {
    if (own_half == half || !HoldsSpeech(evidence.heard)) continue;
    examples.emplace_back(evidence.lexicon, evidence.lexicon.Words(said), evidence.heard, phones);
  }
  return LearnEdits(MapEach(examples, [](const EditExample& each) { return &each; }), phones).model;
}

FittedWeights Fitted(const std::vector<HeldOut>& recordings, const Clues& usual, bool with_hmms) {
  std::vector<std::vector<Option>> all;
  for (const HeldOut& each : recordings) {
    std::vector<Option>& options = all.emplace_back();
    for (const auto& [sentence, clues, is_from_hmms_alone] : each.evidence.contenders) {
      if (is_from_hmms_alone && !with_hmms) continue;
      options.push_back({clues, CountErrors(each.said, sentence.words).errors()});
      if (!with_hmms) options.back().clues[kHmmClue] = 0;
    }
    if (options.empty()) options.push_back({{}, Size(each.said)});
  }
  return FitWeights(all, usual);
}

ErrorCounts ErrorsUnder(const Clues& weights, const std::vector<HeldOut>& recordings,
                        bool with_hmms) {
  ErrorCounts errors;
  for (const HeldOut& each : recordings) {
    Sentence best;
    double least = HUGE_VAL;
    for (const auto& [sentence, clues, is_from_hmms_alone] : each.evidence.contenders) {
      const double cost =
          weights.Dot(clues) - (with_hmms ? 0 : weights[kHmmClue] * clues[kHmmClue]);
      if (cost >= least || (is_from_hmms_alone && !with_hmms)) continue;
      least = cost;
      best = sentence.words;
    }
    errors += CountErrors(each.said, best);
  }
  return errors;
}

}  // namespace

RescoringSystem RescoringSystem::Generic(const PhoneSet& phones) {
  return {GenericEdits(Likeness(ConfusionPhones(phones)))};
}

Clues RescoringSystem::Weights(bool closed_grammar) const {
  const Clues usual = UsualWeights(closed_grammar);
  Clues weights = usual + offsets;
  // A list that enrolment never saw must not outweigh a Whisper that has come to count for less.
  if (offsets[kListedClue] == 0)
    weights[kListedClue] *= weights[kWhisperClue] / usual[kWhisperClue];
  return weights;
}

void RescoringSystem::Write(BinaryWriter& out) const {
  edits.Write(out);
  out.Array(std::vector(offsets.begin(), offsets.end()));
  out.Flag(uses_hmms);
}

RescoringSystem RescoringSystem::Read(BinaryReader in, const PhoneSet& phones) {
  RescoringSystem system{EditTable::Read(in, ConfusionPhones(phones))};
  // A clue that was added later keeps its usual weight.
  const std::vector<float> offsets = in.Array<float>();
  in.Require(Every(offsets, [](float offset) { return std::abs(offset) < 100; }),
             "a weight is out of range");
  std::copy_n(offsets.begin(), std::min<int>(Size(offsets), kNumClues), system.offsets.begin());
  system.uses_hmms = in.Flag();
  return system;
}

LearntRescoring LearnRescoring(std::vector<HeldOut> recordings, const Repertoire& repertoire,
                               const RescoringOptions& options) {
  const Likeness phones(ConfusionPhones(repertoire.lexicon().phones()));
  RescoringSystem system{GenericEdits(phones)};
  if (options.own_confusions) {
    for (const int half : {0, 1}) {
      const EditTable edits = EditsWithout(half, recordings, phones);
      for (HeldOut& each : recordings) {
        if (each.half == half) each.evidence.WeighConfusions(edits, phones);
      }
    }
    system.edits = EditsWithout(-1, recordings, phones);
  }

  // The HMMs must earn their time by so many nats. With a closed grammar they usually help, so
  // there they stay unless they lose as many.
  const double least_gain = repertoire.is_closed() ? -1 : 1;
  const Clues usual = UsualWeights(repertoire.is_closed());
  const FittedWeights alone = Fitted(recordings, usual, false),
                      both = Fitted(recordings, usual, true);
  system.uses_hmms = options.hmms && alone.cost - both.cost > least_gain;
  if (options.own_weights) system.offsets = (system.uses_hmms ? both : alone).offsets;
  return {system,
          ErrorsUnder(system.Weights(repertoire.is_closed()), recordings, system.uses_hmms)};
}

}  // namespace meant
