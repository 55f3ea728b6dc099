// Makes models/speech.background. models/CREDITS.md names its speech.
// usage: make-background OUT DATA_DIR
#include <iostream>

#include "meant/base/files.h"
#include "meant/base/parallel.h"
#include "meant/corpus/data_dir.h"
#include "meant/vad/speaker_model.h"

int main(int count, char** arguments) try {
  using namespace meant;
  constexpr int kOneIn = 5;
  if (count != 3) {
    std::cerr << "usage: make-background OUT DATA_DIR\n";
    return 2;
  }
  Reporter silent;
  const std::vector<Recording> recordings = ReadDataDirectory(arguments[2], {}, silent);
  const std::vector<Audio> speech =
      ParallelMap((Size(recordings) + kOneIn - 1) / kOneIn,
                  [&](int n) { return ReadAudio(recordings[std::size_t{1} * n * kOneIn].audio); });
  WriteFileAtomically(arguments[1], BackgroundModel::Train(speech).Bytes());
} catch (const std::exception& error) {
  std::cerr << "make-background: " << error.what() << '\n';
  return 1;
}
