#include <iostream>

#include "keypad_flags.h"
#include "meant/report/keypad_sheet.h"

namespace meant::cli {
namespace {

int RunKeypadTest(Flags& flags, Reporter& reporter) {
  std::string path;
  SoundFlags input(flags);
  flags.Optional("typical", "SOUNDS", &path, kTypicalHelp).Parse();
  const std::vector<Recording> recordings = input.Recordings(reporter);
  const SoundClassifier classifier = TypicalSounds(path);
  std::vector<SoundTake> takes =
      input.Takes(recordings, classifier.sounds, classifier.front_end, reporter);
  SubtractSpeakerMeans(takes);
  const ConfusionPhones phones((PhoneSet(classifier.sounds)));
  std::cout << AccuracyTable(CountSounds(phones, takes, ScoreTakes(classifier, takes))).ToText();
  return 0;
}

const Registration kKeypadTestCommand(
    {"keypad test", Command::Group::kStep, "Print a vowel classifier's confusions and accuracy",
     "--data DIR [--times CTM] [--typical SOUNDS]",
     "meant keypad test --data test --times phones.ctm --typical typical.sounds", RunKeypadTest});

}  // namespace
}  // namespace meant::cli
