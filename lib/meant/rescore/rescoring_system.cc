#include "meant/rescore/rescoring_system.h"

#include <algorithm>
#include <cmath>
#include <deque>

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

void RescoringSystem::Forget(std::uint32_t take) {
  held_out.erase(std::remove_if(held_out.begin(), held_out.end(),
                                [&](const HeldOut& each) { return each.take == take; }),
                 held_out.end());
  memory.Forget(take);
}

EditTable RescoringSystem::EditsOutside(int half, const Vocabulary& vocabulary) const {
  const Likeness phones(ConfusionPhones(vocabulary.lexicon().phones()));
  // The examples refer to these.
  std::deque<HeardPhones> heard;
  std::vector<EditExample> examples;
  for (const HeldOut& each : held_out) {
    if (each.half == half || each.list.entries.empty()) continue;
    if (!heard.emplace_back(each.list.entries[0].words, vocabulary, phones).phones().empty())
      examples.push_back(heard.back().Beside(each.said));
  }
  return LearnEdits(MapEach(examples, [](const EditExample& each) { return &each; }), phones).model;
}

void RescoringSystem::LearnConfusions(const Vocabulary& vocabulary) {
  const Likeness phones(ConfusionPhones(vocabulary.lexicon().phones()));
  const std::array by_half{EditsOutside(0, vocabulary), EditsOutside(1, vocabulary)};
  ParallelFor(Size(held_out), [&](int n) {
    std::vector<NBestEntry>& entries = held_out[n].list.entries;
    if (entries.empty()) return;
    const HeardPhones heard(entries[0].words, vocabulary, phones);
    for (NBestEntry& each : entries)
      each.features[kConfusionFeature] = heard.Cost(each.words, by_half[held_out[n].half]);
  });
  edits = EditsOutside(kNoHalf, vocabulary);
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
  for (const auto& [said, list, half, take] : held_out) {
    out.Strings(said);
    list.Write(out);
    out.Int(half);
    out.Int(static_cast<std::int32_t>(take));
  }
  memory.Write(out);
}

RescoringSystem RescoringSystem::Read(BinaryReader& in, int models, const PhoneSet& phones) {
  RescoringSystem system{EditTable::Read(in, ConfusionPhones(phones)), in.Array<float>(),
                         in.Flag()};
  const FeatureVector& offsets = system.offsets;
  in.Require((offsets.empty() || Size(offsets) == kFirstModelFeature + models) &&
                 Every(offsets, [](float offset) { return std::abs(offset) < 100; }),
             "a weight is out of range");
  for (int count = in.Count(); count > 0; --count)
    system.held_out.push_back({in.Strings(), NBestList::Read(in, models), in.Int(0, 1),
                               static_cast<std::uint32_t>(in.Int())});
  system.memory = SoundMemory::Read(in, models);
  return system;
}

}  // namespace meant
