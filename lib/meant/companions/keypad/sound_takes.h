// Single sounds with their names, as a classifier learns from them and is tested on them.
#pragma once

#include <map>
#include <string>
#include <vector>

#include "meant/corpus/data_dir.h"
#include "meant/features/front_end.h"

namespace meant {

struct SoundTake {
  /// In upper case.
  std::string sound;
  std::string speaker;
  /// Two frames or more.
  Matrix cepstra;
};

struct SoundTime {
  std::string sound;
  double start_seconds;
  double seconds;
  /// "file:line".
  std::string origin;
};
/// Where the sounds lie in some recordings, by the recording's id.
using SoundTimes = std::map<std::string, std::vector<SoundTime>>;

/// Reads `id channel start duration name` lines. Throws InputError for any other, and for a file
/// with none.
SoundTimes ReadSoundTimes(const std::string& ctm_path);

/// The cepstra of one sound. If it is too short for two frames, it is repeated.
Matrix SoundCepstra(const FrontEnd& front_end, Audio sound);

/// Cuts the recordings at `times`; or, with none, splits them at their pauses and names the sounds
/// from the transcripts. Keeps the `wanted` sounds, or all if that is empty. A recording that
/// cannot be used is reported and left out. Throws InputError if no take is left.
std::vector<SoundTake> ReadSoundTakes(const std::vector<Recording>& recordings,
                                      const SoundTimes& times,
                                      const std::vector<std::string>& wanted,
                                      const FrontEnd& front_end, Reporter& reporter);

/// The names, in the order in which they first occur.
std::vector<std::string> SoundsOf(const std::vector<SoundTake>& takes);

/// Subtracts from each take the mean of its speaker's frames, and returns the means by speaker.
std::map<std::string, std::vector<float>> SubtractSpeakerMeans(std::vector<SoundTake>& takes);

}  // namespace meant
