#pragma once

#include <string>
#include <vector>

#include "meant/profile/profile.h"

namespace meant {

/// A take, or a part of one, that fits Whisper's window.
struct Segment {
  const Take* take;
  /// As they were typed.
  std::vector<std::string> words;
  /// In the take's speech.
  double start_seconds;
  double end_seconds;
  /// By Whisper as it comes.
  std::vector<Hypothesis> heard{};

  double seconds() const { return end_seconds - start_seconds; }
  /// At Whisper's rate. The audio is read anew each time, so that an enrolment holds little of it.
  std::vector<float> Samples() const;
};

struct Segments {
  std::vector<Segment> list;
  /// For each take whose audio is gone or has changed, why.
  std::vector<std::string> lost;
};

/// Of all the profile's takes that hold speech. One that is too long is cut between words, where
/// the HMMs find the longest pauses; if they cannot find its words, it is reported and left out.
Segments SegmentsOf(const Profile& profile, const Whisper& whisper, Reporter& reporter);

}  // namespace meant
