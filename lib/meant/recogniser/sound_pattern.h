// How a recording sounds to an encoder, in a form that is small enough to keep and to compare.
#pragma once

#include <vector>

#include "meant/base/multiply.h"

namespace meant {

struct SoundPattern {
  static constexpr int kWidth = 64;

  /// `states` has a row for every `samples_per_frame` of `samples`, from a layer that follows the
  /// phones more than the voice or the room.
  static SoundPattern Of(const StridedView& states, int samples_per_frame,
                         Span<const float> samples);

  /// A row of length one for each loud stretch of 40 ms or more. Pauses and breaths would make any
  /// two recordings alike.
  Matrix frames;
  /// The sample in the middle of each.
  std::vector<int> places;
};

}  // namespace meant
