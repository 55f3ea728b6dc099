#include <iostream>

#include "keypad_flags.h"
#include "meant/base/files.h"
#include "meant/hmm/default_models.h"
#include "meant/keypad/keypad_enrolment.h"
#include "meant/keypad/sound_training.h"
#include "meant/language/arpa.h"
#include "meant/report/keypad_sheet.h"

namespace meant::cli {
namespace {

int RunKeypadEnroll(Flags& flags, Reporter& reporter) {
  std::string out, list, typical, lm, text, classifier = "adapted", layout = "slips",
                                            analysis = "mfcc";
  KeypadOptions options;
  SoundFlags input(flags);
  flags.Required("out", "KEYPAD", &out, "where to write the keypad")
      .Optional("sounds", "NAME,...", &list, "use only these (default: all that were recorded)")
      .Choice("classifier", {"adapted", "own", "typical"}, &classifier,
              "adapted to the speaker, trained on their takes alone, or left as it is")
      .Optional("typical", "SOUNDS", &typical, kTypicalHelp)
      .Choice("front-end", {"mfcc", "plp", "lpc"}, &analysis, "for --classifier own")
      .Optional("reliability", "SHARE", &options.reliability,
                "how often each chosen sound must be told from the others")
      .Optional("lm", "ARPA", &lm, "what people type (default: the English model's bigram)")
      .Optional("text", "FILE", &text, "the speaker's own sentences, one a line, to mix in")
      .Choice("layout", {"slips", "alphabetical"}, &layout,
              "place the keys so that likely slips cost least, or in order")
      .Parse();
  if (!(options.reliability > 0.5 && options.reliability <= 1)) {
    throw UsageError("--reliability takes a number over 0.5 and up to 1");
  }
  if (classifier == "own" && !typical.empty()) {
    throw UsageError("--classifier own has no use for --typical");
  }
  if (classifier != "own" && analysis != "mfcc") {
    throw UsageError("--front-end needs --classifier own; a typical classifier has its own");
  }
  CheckWritable(out);
  const std::vector<Recording> recordings = input.Recordings(reporter);
  if (classifier != "own") options.typical = TypicalSounds(typical);
  options.adapt = classifier == "adapted";
  options.place_keys = layout == "slips";

  NgramModel words =
      KeypadWords(lm.empty() ? Model::Load(DefaultModelPath(kWideBandRate)).grammar : ReadArpa(lm),
                  text.empty() ? Sentences() : ReadOwnSentences(text));
  const FrontEnd front_end =
      options.typical ? options.typical->front_end
                      : SoundFrontEnd(SampleRateFor(recordings), AnalysisNamed(analysis));
  const Keypad keypad = EnrolKeypad(input.Takes(recordings, ParseSounds(list), front_end, reporter),
                                    front_end, std::move(words), options, reporter);
  WriteFileAtomically(out, keypad.Bytes(), Access::kOwnerOnly);
  std::cout << SummariseKeypad(keypad);
  return 0;
}

const Registration kKeypadEnrollCommand(
    {"keypad enroll", Command::Group::kMainJob,
     "Make a keypad from the sounds that one person can tell apart",
     "--data DIR [--classifier NAME] [--text FILE] --out KEYPAD",
     "meant keypad enroll --data sounds --text messages.txt --out speaker.keypad",
     RunKeypadEnroll});

}  // namespace
}  // namespace meant::cli
