#include <iostream>

#include "command.h"
#include "meant/base/text.h"
#include "meant/captions/spelling_tables.h"

namespace meant::cli {
namespace {

int RunCaptionRules(Flags& flags, Reporter& /*reporter*/) {
  const std::string wanted = flags.Parse(1, 1)[0];
  std::vector<std::string> names;
  for (const auto& [name, text] : kSpellingTables) {
    names.emplace_back(name);
    if (wanted != name) continue;
    std::cout << text;
    return 0;
  }
  throw UsageError("the built-in rules are " + Join(names, " and ") + Suggestion(wanted, names));
}

const Registration kCaptionRulesCommand(
    {"caption rules", Command::Group::kStep, "Print a built-in table of spelling rules, to edit",
     "english|finnish", "meant caption rules english >rules.txt", RunCaptionRules});

}  // namespace
}  // namespace meant::cli
