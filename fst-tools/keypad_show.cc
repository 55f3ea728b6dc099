#include <iostream>

#include "command.h"
#include "meant/base/files.h"
#include "meant/report/keypad_sheet.h"

namespace meant::cli {
namespace {

int RunKeypadShow(Flags& flags, Reporter& /*reporter*/) {
  std::string path, picture;
  flags.Required("keypad", "KEYPAD", &path, "from keypad enroll")
      .Optional("svg", "FILE", &picture, "also write a picture to print")
      .Parse();
  const Keypad keypad = LoadStored<Keypad>(path);
  if (!picture.empty()) WriteFileAtomically(picture, DrawKeypad(keypad), Access::kOwnerOnly);
  std::cout << SummariseKeypad(keypad) << KeyTable(keypad).ToText();
  return 0;
}

const Registration kKeypadShowCommand({"keypad show", Command::Group::kMainJob,
                                       "Print a keypad's sounds and keys, or draw it",
                                       "--keypad KEYPAD [--svg FILE]",
                                       "meant keypad show --keypad speaker.keypad --svg keypad.svg",
                                       RunKeypadShow});

}  // namespace
}  // namespace meant::cli
