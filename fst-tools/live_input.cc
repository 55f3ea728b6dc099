#include "live_input.h"

#include <fmt/core.h>
#include <unistd.h>

#include <algorithm>

namespace meant::cli {

LiveInput::LiveInput(Flags& flags, double default_pause_seconds)
    : pause_seconds(default_pause_seconds), default_pause_seconds_(default_pause_seconds) {
  flags.Optional("raw-rate", "HZ", &raw_rate_, "for -: the audio is bare 16-bit samples, not WAV")
      .Optional("pause", "SECONDS", &pause_seconds,
                std::string("for -: a pause this long ends a sentence") +
                    (default_pause_seconds == 0 ? "; with 0, the speaker's own does" : ""));
}

bool LiveInput::IsWanted(const std::vector<std::string>& files, bool has_data) const {
  if (std::count(files.begin(), files.end(), "-") == 0) {
    // Scripts may pass this one with files too, since it was once transcribe's default.
    constexpr double kHarmless = 0.5;
    if (raw_rate_ == 0 && (pause_seconds == default_pause_seconds_ || pause_seconds == kHarmless))
      return false;
    throw UsageError("--raw-rate and --pause are for live audio: give - as the file");
  }
  if (files.size() > 1 || has_data) throw UsageError("- cannot be mixed with other audio");
  if (pause_seconds != default_pause_seconds_ && (pause_seconds < 0.1 || pause_seconds > 10))
    throw UsageError("--pause takes 0.1 to 10 seconds");
  if (isatty(STDIN_FILENO) != 0) {
    throw UsageError("- needs audio from a pipe, as from arecord -f S16_LE -r 16000");
  }
  return true;
}

Microphone LiveInput::Open(bool noise_reference) const {
  return {Descriptor(dup(STDIN_FILENO)), "standard input", raw_rate_, noise_reference};
}

std::string LiveInput::NextId() { return fmt::format("stdin-{:04}", ++results_); }

}  // namespace meant::cli
