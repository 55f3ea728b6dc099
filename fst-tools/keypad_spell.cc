#include <iostream>

#include "command.h"
#include "meant/base/files.h"
#include "meant/base/text.h"
#include "meant/keypad/keypad.h"

namespace meant::cli {
namespace {

int RunKeypadSpell(Flags& flags, Reporter& /*reporter*/) {
  std::string path;
  const std::vector<std::string> texts =
      flags.Required("keypad", "KEYPAD", &path, "from keypad enroll").Parse(1, Flags::kAnyNumber);
  const Keypad keypad = LoadStored<Keypad>(path);
  for (const std::string& text : texts) {
    std::cout << Join(keypad.Names(keypad.layout.Spell(text)), " ") << '\n';
  }
  return 0;
}

const Registration kKeypadSpellCommand({"keypad spell", Command::Group::kStep,
                                        "Print the sounds that type each text, one line for each",
                                        "--keypad KEYPAD TEXT...",
                                        "meant keypad spell --keypad speaker.keypad \"thank you\"",
                                        RunKeypadSpell});

}  // namespace
}  // namespace meant::cli
