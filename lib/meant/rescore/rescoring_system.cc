#include "meant/rescore/rescoring_system.h"

#include <cmath>

#include "meant/base/parallel.h"
#include "meant/rescore/heard_phones.h"

namespace meant {

std::set<std::string> WordsOutside(int half, const std::vector<HeldOut>& recordings) {
  std::set<std::string> words;
  for (const HeldOut& each : recordings) {
    if (each.half != half) words.insert(each.said.begin(), each.said.end());
  }
  return words;
}

RescoringSystem RescoringSystem::Generic(const PhoneSet& phones) {
  return {GenericEdits(Likeness(ConfusionPhones(phones)))};
}

FeatureVector RescoringSystem::WeightsFrom(FeatureVector defaults) const {
  for (int i = 0; i < Size(offsets); ++i) defaults[i] += offsets[i];
  return defaults;
}

void RescoringSystem::LearnConfusions(const Vocabulary& vocabulary) {
  const Likeness phones(ConfusionPhones(vocabulary.lexicon().phones()));
  std::vector<std::pair<HeldOut*, HeardPhones>> answered;
  for (HeldOut& each : held_out) {
    if (each.list.entries.empty()) continue;
    answered.emplace_back(&each, HeardPhones(each.list.entries[0].words, vocabulary, phones));
  }
  const auto edits_outside = [&](int half) {
    std::vector<EditExample> examples;
    for (const auto& [recording, heard] : answered) {
      if (recording->half != half && !heard.phones().empty())
        examples.push_back(heard.Beside(recording->said));
    }
    return LearnEdits(MapEach(examples, [](const EditExample& each) { return &each; }), phones)
        .model;
  };
  const std::array by_half{edits_outside(0), edits_outside(1)};
  ParallelFor(Size(answered), [&](int n) {
    const auto& [recording, heard] = answered[n];
    for (NBestEntry& each : recording->list.entries)
      each.features[kConfusionFeature] = heard.Cost(each.words, by_half[recording->half]);
  });
  edits = edits_outside(kNoHalf);
}

void RescoringSystem::Judge(LanguageModel& language, const LanguagePriors& priors) {
  for (const int half : {0, 1}) {
    language.Bias(WordsOutside(half, held_out), priors);
    ParallelFor(Size(held_out), [&](int n) {
      if (held_out[n].half != half) return;
      for (NBestEntry& each : held_out[n].list.entries) each.Judge(language);
    });
  }
}

std::vector<MarkedList> RescoringSystem::MarkedOutside(int half) const {
  std::vector<MarkedList> lists;
  for (const HeldOut& each : held_out) {
    if (each.half != half) lists.push_back(each.list.Mark(each.said));
  }
  return lists;
}

void RescoringSystem::Write(BinaryWriter& out) const {
  edits.Write(out);
  out.Array(offsets);
  out.Flag(uses_hmms);
  out.Int(Size(held_out));
  for (const auto& [said, list, half] : held_out) {
    out.Strings(said);
    list.Write(out);
    out.Int(half);
  }
}

RescoringSystem RescoringSystem::Read(BinaryReader& in, int models, const PhoneSet& phones) {
  RescoringSystem system{EditTable::Read(in, ConfusionPhones(phones)), in.Array<float>(),
                         in.Flag()};
  const FeatureVector& offsets = system.offsets;
  in.Require((offsets.empty() || Size(offsets) == kFirstModelFeature + models) &&
                 Every(offsets, [](float offset) { return std::abs(offset) < 100; }),
             "a weight is out of range");
  for (int count = in.Count(); count > 0; --count)
    system.held_out.push_back({in.Strings(), NBestList::Read(in, models), in.Int(0, 1)});
  return system;
}

}  // namespace meant
