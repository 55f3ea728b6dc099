#include "meant/rescore/rescoring_system.h"

#include <algorithm>
#include <cmath>

#include "meant/base/quantile.h"
#include "meant/confusion/edit_search.h"
#include "meant/confusion/edit_training.h"
#include "meant/score/error_counts.h"

namespace meant {
namespace {

constexpr int kNoHalf = -1;
constexpr float kQuickestPace = 0.02F;

/// From the recordings outside one half.
EditTable EditsWithout(int half, const std::vector<HeldOut>& recordings, const Likeness& phones) {
  std::vector<EditExample> examples;
  for (const auto& [said, evidence, own_half] : recordings) {
    if (own_half == half || !HoldsSpeech(evidence.heard)) continue;
    examples.emplace_back(evidence.lexicon, evidence.lexicon.Words(said), evidence.heard, phones);
  }
  return LearnEdits(MapEach(examples, [](const EditExample& each) { return &each; }), phones).model;
}

/// From the recordings outside one half.
FittedWeights WeightsWithout(int half, const std::vector<HeldOut>& recordings, const Clues& usual) {
  std::vector<std::vector<Option>> all;
  for (const HeldOut& each : recordings) {
    if (each.half == half) continue;
    all.push_back(MapEach(each.evidence.contenders, [&](const Evidence::Contender& contender) {
      return Option{contender.clues, CountErrors(each.said, contender.sentence.words).errors()};
    }));
    if (all.back().empty()) all.back().push_back({{}, Size(each.said)});
  }
  return FitWeights(all, usual);
}

}  // namespace

RescoringSystem RescoringSystem::Generic(const PhoneSet& phones) {
  return {GenericEdits(Likeness(ConfusionPhones(phones)))};
}

void RescoringSystem::Write(BinaryWriter& out) const {
  edits.Write(out);
  out.Array(std::vector(offsets.begin(), offsets.end()));
  out.Flag(uses_hmms);
  out.Flag(uses_adapter);
  out.Float(pace);
}

RescoringSystem RescoringSystem::Read(BinaryReader in, const PhoneSet& phones) {
  RescoringSystem system{EditTable::Read(in, ConfusionPhones(phones))};
  // A clue that was added later keeps its usual weight.
  const std::vector<float> offsets = in.Array<float>();
  in.Require(Every(offsets, [](float offset) { return std::abs(offset) < 100; }),
             "a weight is out of range");
  std::copy_n(offsets.begin(), std::min<int>(Size(offsets), kNumClues), system.offsets.begin());
  system.uses_hmms = in.Flag();
  system.uses_adapter = in.Flag();
  system.pace = in.Float();
  in.Require(system.pace >= kQuickestPace, "the pace is out of range");
  return system;
}

LearntRescoring LearnRescoring(std::vector<HeldOut> recordings, const Repertoire& repertoire,
                               const RescoringOptions& options) {
  const Likeness phones(ConfusionPhones(repertoire.lexicon().phones()));
  RescoringSystem system{GenericEdits(phones)};
  system.pace = Quantile(
      MapEach(recordings, [](const HeldOut& each) { return each.evidence.PaceOf(each.said); }),
      0.5);
  system.pace = std::max(system.pace, kQuickestPace);
  for (HeldOut& each : recordings) each.evidence.WeighLengths(system.pace);
  if (options.own_confusions) {
    for (const int half : {0, 1}) {
      const EditTable edits = EditsWithout(half, recordings, phones);
      for (HeldOut& each : recordings) {
        if (each.half == half) each.evidence.WeighConfusions(edits, phones);
      }
    }
    system.edits = EditsWithout(kNoHalf, recordings, phones);
  }

  // The HMMs must earn their time by so many nats. With a closed grammar they usually help, so
  // there they stay unless they lose as many.
  const double least_gain = repertoire.is_closed() ? -1 : 1;
  const Clues usual = UsualWeights(repertoire.is_closed());
  std::vector<HeldOut> alone = MapEach(recordings, [](const HeldOut& each) {
    return HeldOut{each.said, each.evidence.WithoutHmms(), each.half};
  });
  system.uses_hmms = options.hmms && WeightsWithout(kNoHalf, alone, usual).cost -
                                             WeightsWithout(kNoHalf, recordings, usual).cost >
                                         least_gain;
  if (!system.uses_hmms) recordings = std::move(alone);

  const auto offsets = [&](int half) {
    return options.own_weights ? WeightsWithout(half, recordings, usual).offsets : Clues();
  };
  system.offsets = offsets(kNoHalf);
  const std::array weights{usual + offsets(0), usual + offsets(1)};
  return {system, MapEach(recordings, [&](const HeldOut& each) {
            return each.evidence.Weigh(weights[each.half]);
          })};
}

}  // namespace meant
