// What the speaker has confirmed or corrected, remembered by its sound. It needs no training, so a
// correction counts at once.
#pragma once

#include <cstdint>
#include <vector>

#include "meant/base/binary.h"
#include "meant/recogniser/recogniser.h"

namespace meant {

/// Threads may share a const one.
class SoundMemory {
 public:
  /// One from each pretrained model.
  using Patterns = std::vector<SoundPattern>;

  struct Recalled {
    Sentence words;
    /// For each, in the units of a sentence's whole cost. One word can differ where all the others
    /// are alike, so each earns its lift by its own stretch of the sound. Where that is unlike it,
    /// the lift is negative.
    std::vector<float> lifts;
  };

  /// In place of what it has of the take with that checksum. When it is full, the oldest goes. A
  /// long recording is not kept, since nobody says it again.
  void Add(std::uint32_t take, const Sentence& words, const std::vector<WordTime>& times,
           const Patterns& patterns);
  void Forget(std::uint32_t take);
  int size() const { return Size(entries_); }

  /// The few sentences that sound like this, the nearest first.
  std::vector<Recalled> Recall(const Patterns& heard) const;

  void Write(BinaryWriter& out) const;
  static SoundMemory Read(BinaryReader& in, int models);

 private:
  /// What one model made of a take.
  struct Template {
    Matrix frames;
    std::vector<std::int16_t> word_of_frame;
  };
  struct Entry {
    float DistanceTo(const Patterns& heard) const;
    std::vector<float> LiftsFor(const Patterns& heard, float farthest) const;

    std::uint32_t take;
    Sentence words;
    std::vector<Template> templates;
  };

  /// The oldest first.
  std::vector<Entry> entries_;
};

}  // namespace meant
