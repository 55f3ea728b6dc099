// What the keypad's subcommands have in common.
#pragma once

#include <string>
#include <vector>

#include "inputs.h"
#include "meant/companions/keypad/sound_classifier.h"

namespace meant::cli {

/// --data DIR [--times CTM].
class SoundFlags {
 public:
  explicit SoundFlags(Flags& flags);

  std::vector<Recording> Recordings(Reporter& reporter);
  std::vector<SoundTake> Takes(const std::vector<Recording>& recordings,
                               const std::vector<std::string>& wanted, const FrontEnd& front_end,
                               Reporter& reporter) const;

 private:
  RecordingFlags input_;
  std::string times_;
};

/// The distinct names in the value of --sounds, in upper case.
std::vector<std::string> ParseSounds(std::string list);

/// The classifier at `path`; or, if that is empty, the one of English vowels beside the models.
SoundClassifier TypicalSounds(const std::string& path);

constexpr const char* kTypicalHelp = "from keypad train (default: seven English vowels)";

}  // namespace meant::cli
