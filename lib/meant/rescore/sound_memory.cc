#include "meant/rescore/sound_memory.h"

#include <algorithm>
#include <cmath>
#include <numeric>
#include <set>

#include "meant/base/parallel.h"
#include "meant/base/quantile.h"
#include "meant/features/dtw.h"
#include "meant/pretrained/pretrained.h"

namespace meant {
namespace {

/// A pattern's values lie within one of zero, and are stored in a byte each.
constexpr float kByteScale = 127;

std::int8_t AsByte(float value) {
  return static_cast<std::int8_t>(std::lround(kByteScale * value));
}
float FromByte(std::int8_t value) { return static_cast<float>(value) / kByteScale; }

constexpr int kMostEntries = 400, kMostFrames = 200;

}  // namespace

float SoundMemory::Entry::DistanceTo(const Patterns& heard) const {
  constexpr int kMostStretch = 3;
  float sum = 0;
  for (int model = 0; model < Size(templates); ++model) {
    const Matrix &a = templates[model].frames, &b = heard[model].frames;
    if (std::max(a.rows(), b.rows()) > kMostStretch * std::min(a.rows(), b.rows()) + 1)
      return HUGE_VALF;
    sum += DtwDistance(a, b);
  }
  return sum / static_cast<float>(templates.size());
}

std::vector<float> SoundMemory::Entry::LiftsFor(const Patterns& heard, float farthest) const {
  // At most about what a word that was misheard trails by, which grows as the root of its letters.
  constexpr float kSlope = 8, kMostNearness = 0.3F, kLettersOfEnds = 5;
  // In a sentence, warping pairs most of any word with something like it. The worst pairs tell.
  constexpr double kWorst = 0.8;
  std::vector<float> nearness(words.size());
  for (int model = 0; model < Size(templates); ++model) {
    const Matrix &a = templates[model].frames, &b = heard[model].frames;
    std::vector<std::vector<float>> distances(words.size());
    for (const auto& [i, j] : DtwPath(a, b))
      distances[templates[model].word_of_frame[i]].push_back(
          std::sqrt(std::max(2 - 2 * Dot(a.Row(i), b.Row(j), a.cols()), 0.0F)));
    for (int n = 0; n < Size(words); ++n) {
      if (distances[n].empty()) continue;
      const float distance = words.size() == 1 ? DtwDistance(a, b) : Quantile(distances[n], kWorst);
      nearness[n] += (farthest - distance) / static_cast<float>(templates.size());
    }
  }
  for (int n = 0; n < Size(words); ++n) {
    nearness[n] = kSlope * std::clamp(nearness[n], -kMostNearness, kMostNearness) *
                  std::sqrt(kLettersOfEnds + static_cast<float>(words[n].size()));
  }
  return nearness;
}

void SoundMemory::Add(std::uint32_t take, const Sentence& words, const std::vector<WordTime>& times,
                      const Patterns& patterns) {
  Forget(take);
  Entry entry{take, words, {}};
  for (const auto& [frames, places] : patterns) {
    if (frames.empty() || std::max(frames.rows(), Size(words)) > kMostFrames) return;
    Template& added = entry.templates.emplace_back(Template{frames, {}});
    // So that it recalls the same before it is stored as after.
    for (float& value : Span<float>(added.frames)) value = FromByte(AsByte(value));
    std::int16_t word = 0;
    for (const int place : places) {
      while (word + 1 < Size(words) &&
             place >= times[word + 1].start_seconds * Pretrained::kSampleRate)
        ++word;
      added.word_of_frame.push_back(word);
    }
  }
  if (size() >= kMostEntries) entries_.erase(entries_.begin());
  entries_.push_back(std::move(entry));
}

void SoundMemory::Forget(std::uint32_t take) {
  entries_.erase(std::remove_if(entries_.begin(), entries_.end(),
                                [&](const Entry& each) { return each.take == take; }),
                 entries_.end());
}

std::vector<SoundMemory::Recalled> SoundMemory::Recall(const Patterns& heard) const {
  constexpr int kMost = 4;
  const std::vector<float> distances =
      ParallelMap(size(), [&](int n) { return entries_[n].DistanceTo(heard); });
  std::vector<int> order(entries_.size());
  std::iota(order.begin(), order.end(), 0);
  std::stable_sort(order.begin(), order.end(),
                   [&](int a, int b) { return distances[a] < distances[b]; });
  std::set<Sentence> texts;
  order.erase(std::remove_if(order.begin(), order.end(),
                             [&](int n) { return !texts.insert(entries_[n].words).second; }),
              order.end());
  // Takes of one word lie about 0.6 apart, and those of two words seldom nearer than this. But in
  // some voices and channels all words are nearer, as the other sentences then show.
  constexpr float kFarthest = 0.85F, kLeastLead = 0.08F;
  const float farthest = Size(order) < kMost
                             ? kFarthest
                             : std::min(kFarthest, distances[order[order.size() / 2]] - kLeastLead);
  std::vector<Recalled> recalled;
  for (const int n : order) {
    if (distances[n] >= farthest || Size(recalled) == kMost) break;
    recalled.push_back({entries_[n].words, entries_[n].LiftsFor(heard, farthest)});
  }
  return recalled;
}

void SoundMemory::Write(BinaryWriter& out) const {
  out.Int(size());
  for (const auto& [take, words, templates] : entries_) {
    out.Int(static_cast<std::int32_t>(take));
    out.Strings(words);
    for (const auto& [frames, word_of_frame] : templates) {
      out.Array(word_of_frame);
      out.Array(MapEach(frames.values(), AsByte));
    }
  }
}

SoundMemory SoundMemory::Read(BinaryReader& in, int models) {
  SoundMemory memory;
  for (int count = in.Int(0, kMostEntries); count > 0; --count) {
    Entry& entry =
        memory.entries_.emplace_back(Entry{static_cast<std::uint32_t>(in.Int()), in.Strings(), {}});
    while (Size(entry.templates) < models) {
      auto& [frames, word_of_frame] = entry.templates.emplace_back();
      word_of_frame = in.Array<std::int16_t>();
      const std::vector<std::int8_t> bytes = in.Array<std::int8_t>();
      in.Require(
          !bytes.empty() && Size(word_of_frame) <= kMostFrames &&
              bytes.size() == word_of_frame.size() * SoundPattern::kWidth &&
              Every(word_of_frame, [&](int word) { return 0 <= word && word < Size(entry.words); }),
          "a remembered sound is malformed");
      frames = Matrix(Size(word_of_frame), SoundPattern::kWidth);
      std::transform(bytes.begin(), bytes.end(), frames.data(), FromByte);
    }
  }
  return memory;
}

}  // namespace meant
