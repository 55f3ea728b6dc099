#pragma once

#include <string>
#include <vector>

#include "command.h"
#include "meant/audio/microphone.h"

namespace meant::cli {

/// The argument "-", for live audio on standard input, and the flags that go with it.
class LiveInput {
 public:
  /// With a usual pause of 0, that is the speaker's own.
  LiveInput(Flags& flags, double default_pause_seconds);

  /// Throws UsageError if the flags do not suit the answer.
  bool IsWanted(const std::vector<std::string>& files, bool has_data) const;
  /// Waits for the audio to start.
  Microphone Open(bool noise_reference) const;
  /// For each result in turn.
  std::string NextId();

  double pause_seconds;

 private:
  double default_pause_seconds_;
  int raw_rate_ = 0;
  int results_ = 0;
};

}  // namespace meant::cli
