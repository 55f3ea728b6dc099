// How each recording was recognised before it was learnt: an honest test, which costs nothing.
#pragma once

#include <cstdint>
#include <vector>

#include "meant/base/binary.h"
#include "meant/score/error_counts.h"

namespace meant {

struct FirstTry {
  /// The checksum of the take.
  std::uint32_t take = 0;
  /// When it was recorded, in minutes since 1970.
  int minute = 0;
  ErrorCounts errors{};
  /// With its long pauses shortened.
  float seconds = 0;
  /// Its channel was far from the one that had been learnt.
  bool is_far = false;
  /// There had been some training, so the errors tell of the profile and not of the bare models.
  bool was_trained = false;
};

/// Of sentences, since a word alone is mostly margins. 0 if there is none.
double WordsPerMinute(Span<const FirstTry> tries);
ErrorCounts ErrorsOf(Span<const FirstTry> tries);

struct Trend {
  enum class Change { kNone, kMicrophone, kVoice };

  Change change = Change::kNone;
  /// The errors of the tries that tell what to expect: the latest, back to any change. None until
  /// there are enough.
  std::vector<ErrorCounts> telling{};
};

/// It holds no words and no sound, so it outlasts the takes.
struct History {
  /// Unless it has no words, or that take has been tried before.
  void Add(const FirstTry& added);
  void Forget(std::uint32_t take);
  /// How the latest tries stand to those before them; or, while those are too few, to what the
  /// profile's first enrolment `expected`.
  Trend TrendSince(const ErrorCounts& expected, bool is_trained) const;

  void Write(BinaryWriter& out) const;
  static History Read(BinaryReader in);

  /// The oldest first.
  std::vector<FirstTry> tries;
};

void WriteErrorCounts(const ErrorCounts& errors, BinaryWriter& out);
ErrorCounts ReadErrorCounts(BinaryReader& in);

}  // namespace meant
