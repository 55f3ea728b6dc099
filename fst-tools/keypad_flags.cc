#include "keypad_flags.h"

#include <algorithm>
#include <filesystem>

#include "meant/base/files.h"
#include "meant/base/text.h"
#include "meant/hmm/default_models.h"

namespace meant::cli {

SoundFlags::SoundFlags(Flags& flags) : input_(flags, true) {
  flags.Optional("times", "CTM", &times_,
                 "where the sounds are (default: found by their pauses, named by the transcripts)");
}

std::vector<Recording> SoundFlags::Recordings(Reporter& reporter) {
  if (input_.data.empty()) throw UsageError("--data is required");
  input_.options.need_transcripts = times_.empty();
  return input_.Read({}, reporter);
}

std::vector<SoundTake> SoundFlags::Takes(const std::vector<Recording>& recordings,
                                         const std::vector<std::string>& wanted,
                                         const FrontEnd& front_end, Reporter& reporter) const {
  const SoundTimes times = times_.empty() ? SoundTimes() : ReadSoundTimes(times_);
  return ReadSoundTakes(recordings, times, wanted, front_end, reporter);
}

std::vector<std::string> ParseSounds(std::string list) {
  std::replace(list.begin(), list.end(), ',', ' ');
  std::vector<std::string> names;
  for (const std::string& name : SplitWords(ToUpper(list))) {
    if (std::count(names.begin(), names.end(), name) == 0) names.push_back(name);
  }
  return names;
}

SoundClassifier TypicalSounds(const std::string& path) {
  if (!path.empty()) return LoadStored<SoundClassifier>(path);
  return LoadStored<SoundClassifier>(
      std::filesystem::path(DefaultModelPath(kWideBandRate)).replace_extension("sounds"));
}

}  // namespace meant::cli
