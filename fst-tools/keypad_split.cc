#include <fmt/core.h>

#include "meant/keypad/sound_splitter.h"
#include "step_flags.h"

namespace meant::cli {
namespace {

int RunKeypadSplit(Flags& flags, Reporter& reporter) {
  RecordingFlags input(flags, false);
  const std::vector<std::string> files = flags.Parse(0, Flags::kAnyNumber);
  input.options.need_transcripts = !input.data.empty();
  const std::vector<Recording> recordings = input.Read(files, reporter);
  const auto text_of = [&](int i) {
    const Recording& recording = recordings[i];
    const std::vector<Piece> sounds = FindSounds(recording.audio);
    const std::vector<std::string> names = input.data.empty()
                                               ? std::vector<std::string>(sounds.size(), "?")
                                               : NameSounds(sounds, recording);
    std::string ctm;
    for (int k = 0; k < Size(sounds); ++k) {
      ctm += fmt::format("{} 1 {:.2f} {:.2f} {}\n", recording.id, sounds[k].start_seconds,
                         sounds[k].audio.seconds(), names[k]);
    }
    return ctm;
  };
  return PrintEach(Size(recordings), text_of, reporter);
}

const Registration kKeypadSplitCommand(
    {"keypad split", Command::Group::kStep,
     "Print the times of the takes in recordings of single sounds", "(--data DIR | AUDIO...)",
     "meant keypad split --data sounds >times.ctm", RunKeypadSplit});

}  // namespace
}  // namespace meant::cli
