#include "meant/base/files.h"
#include "meant/base/text.h"
#include "meant/keypad/typist.h"
#include "step_flags.h"

namespace meant::cli {
namespace {

int RunKeypadType(Flags& flags, Reporter& reporter) {
  std::string path, method = "words", format = "text";
  RecordingFlags input(flags, false);
  flags.Required("keypad", "KEYPAD", &path, "from keypad enroll")
      .Choice("method", {"words", "bigram", "plain"}, &method,
              "correct by the words, by a bigram of sounds, or not at all")
      .Choice("format", {"text", "sounds"}, &format, "what was typed, or the sounds that type it");
  const std::vector<Recording> recordings = input.Read(flags.Parse(0, Flags::kAnyNumber), reporter);
  const Keypad keypad = LoadStored<Keypad>(path);
  const Typist typist(keypad, method == "words"    ? TypingMethod::kWords
                              : method == "bigram" ? TypingMethod::kBigram
                                                   : TypingMethod::kPlain);
  const auto text_of = [&](int i) {
    const HeardSounds heard = typist.Hear(recordings[i].audio);
    std::string text = typist.Text(heard);
    if (format == "sounds") {
      text = Join(
          keypad.Names(method == "words" ? keypad.layout.Spell(text) : typist.Sounds(heard)), " ");
    }
    return recordings[i].id + (text.empty() ? "" : " ") + text + '\n';
  };
  return PrintEach(Size(recordings), text_of, reporter);
}

const Registration kKeypadTypeCommand({"keypad type", Command::Group::kMainJob,
                                       "Print the text that a recording of sounds types",
                                       "--keypad KEYPAD [--method NAME] (--data DIR | AUDIO...)",
                                       "meant keypad type --keypad speaker.keypad message.wav",
                                       RunKeypadType});

}  // namespace
}  // namespace meant::cli
