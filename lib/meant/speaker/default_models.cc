#include "meant/speaker/default_models.h"

#include <algorithm>
#include <cstdlib>
#include <filesystem>

#include "meant/audio/stream.h"
#include "meant/base/error.h"
#include "meant/base/span.h"
#include "meant/base/text.h"

namespace meant {

namespace fs = std::filesystem;

namespace {

Audio ReadOpening(const AudioSource& source) {
  constexpr double kEnoughSeconds = 30;
  AudioStream stream(source);
  Audio audio{{}, stream.sample_rate()};
  for (auto block = stream.Read(); !block.empty() && audio.seconds() < kEnoughSeconds;
       block = stream.Read()) {
    audio.samples.insert(audio.samples.end(), block.begin(), block.end());
  }
  return audio;
}

}  // namespace

int SampleRateFor(const std::vector<Recording>& recordings) {
  constexpr int kVoters = 5;
  int lead_of_telephone = 0;
  const int step = std::max(1, Size(recordings) / kVoters);
  for (int i = 0; i < Size(recordings); i += step) {
    const AudioSource& source = recordings[i].audio;
    std::error_code ignored;
    if (!source.is_command && !fs::is_regular_file(source.path, ignored)) continue;
    try {
      lead_of_telephone += IsTelephoneBand(ReadOpening(source)) ? 1 : -1;
    } catch (const InputError&) {
      continue;  // It is reported when it is read in earnest.
    }
  }
  return lead_of_telephone > 0 ? kTelephoneRate : kWideBandRate;
}

std::string DefaultModelPath(int sample_rate) {
  const char* name = sample_rate == kTelephoneRate ? "english-8k.model" : "english-16k.model";
  std::vector<std::string> folders;
  std::error_code ignored;
  if (const char* chosen = std::getenv("MEANT_MODELS")) {
    folders.emplace_back(chosen);
  } else {
    const fs::path prefix = fs::read_symlink("/proc/self/exe", ignored).parent_path().parent_path();
    folders = {prefix / "share/meant/models", prefix.parent_path() / "models", MEANT_MODELS_FOLDER};
  }
  for (const std::string& folder : folders) {
    if (fs::exists(fs::path(folder) / name, ignored)) return fs::path(folder) / name;
  }
  throw Error(std::string("the default model ") + name + " is not in " + Join(folders, " or ") +
              "; give --model, or set MEANT_MODELS to its folder");
}

}  // namespace meant
