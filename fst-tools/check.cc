#include "meant/language/check.h"

#include <fmt/core.h>

#include <iostream>

#include "command.h"
#include "meant/base/text.h"
#include "meant/hmm/default_models.h"

namespace meant::cli {
namespace {

int RunCheck(Flags& flags, Reporter& reporter) {
  CheckedFiles files;
  std::string model, purpose = "enroll";
  flags.Optional("data", "DIR", &files.data, "a data directory, or a folder of audio")
      .Switch("allow-commands", &files.data_options.allow_commands, "run the commands in wav.scp")
      .Optional("lexicon", "FILE", &files.lexicon, "(default: CMUdict)")
      .Optional("lm", "ARPA", &files.lm, "a language model")
      .Optional("model", "MODEL", &model, "whose phones the lexicon must use (default: English)")
      .Choice("for", {"enroll", "train", "transcribe"}, &purpose,
              "train allows any phones, and transcribe needs no transcripts")
      .Parse();
  if ((files.data + files.lexicon + files.lm).empty()) {
    throw UsageError("give --data, --lexicon or --lm");
  }
  if (purpose == "train" && !model.empty()) throw UsageError("--for train takes no --model");
  files.data_options.need_transcripts = purpose != "transcribe";
  if (purpose != "train") files.phones = ModelFor(model, {}).phones;

  const Findings found = Check(files, reporter);
  for (const std::string& message : found.faults) std::cout << "error: " << message << '\n';
  for (const std::string& message : found.warnings) std::cout << "warning: " << message << '\n';
  std::cout << Counted(found.faults.size(), "error") << ", "
            << Counted(found.warnings.size(), "warning");
  if (!files.data.empty()) {
    std::cout << fmt::format("; {} can be used, with {:.1f} minutes of audio",
                             Counted(found.usable_recordings, "recording"),
                             found.usable_seconds / 60);
  }
  std::cout << '\n';
  return found.faults.empty() ? 0 : 1;
}

const Registration kCheckCommand(
    {"check", Command::Group::kMainJob, "List all that is wrong with data, a lexicon and a grammar",
     "[--data DIR] [--lexicon FILE] [--lm ARPA] [--model MODEL] [--for COMMAND]",
     "meant check --data recordings --lexicon lexicon.txt --lm lm.arpa", RunCheck});

}  // namespace
}  // namespace meant::cli
