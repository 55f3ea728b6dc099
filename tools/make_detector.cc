// Makes models/speech.detector. models/CREDITS.md names its speech.
// usage: make-detector OUT SCENES DATA_DIR...
#include <iostream>

#include "meant/base/files.h"
#include "meant/base/parallel.h"
#include "meant/base/text.h"
#include "meant/corpus/data_dir.h"
#include "meant/vad/vad_model.h"

int main(int count, char** arguments) try {
  using namespace meant;
  const std::optional<int> scenes = count > 3 ? ParseInt(arguments[2]) : std::nullopt;
  if (!scenes) {
    std::cerr << "usage: make-detector OUT SCENES DATA_DIR...\n";
    return 2;
  }
  Reporter silent;
  std::vector<Recording> recordings;
  for (int n = 3; n < count; ++n) {
    for (Recording& each : ReadDataDirectory(arguments[n], {}, silent))
      recordings.push_back(std::move(each));
  }
  const std::vector<Audio> speech = ParallelMap(Size(recordings), [&](int n) {
    return Resample(ReadAudio(recordings[n].audio), VadFeatures::kSampleRate);
  });
  WriteFileAtomically(arguments[1], VadModel::Train(speech, *scenes, silent).Bytes());
} catch (const std::exception& error) {
  std::cerr << "make-detector: " << error.what() << '\n';
  return 1;
}
