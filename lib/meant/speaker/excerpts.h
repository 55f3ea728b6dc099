#pragma once

#include <string>
#include <vector>

#include "meant/speaker/profile.h"

namespace meant {

/// A take, or a part of one, that fits Whisper's window.
struct Excerpt {
  const Take* take;
  /// As they were typed.
  std::vector<std::string> words;
  /// In the take's speech.
  double start_seconds;
  double end_seconds;

  /// At Whisper's rate. The audio is read anew each time, so that an enrolment holds little of it.
  std::vector<float> Samples() const;
};

/// The take whole, if it fits. If not, it is cut between words, where the HMMs find the longest
/// pauses. Throws InputError if they cannot find its words.
std::vector<Excerpt> ExcerptsOf(const Take& take, const Profile& profile, const Whisper& whisper);

}  // namespace meant
