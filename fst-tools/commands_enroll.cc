#include <fmt/core.h>

#include "inputs.h"
#include "meant/base/files.h"
#include "meant/base/text.h"
#include "meant/commands/command_enrolment.h"

namespace meant::cli {
namespace {

int RunCommandsEnroll(Flags& flags, Reporter& reporter) {
  std::string out, front_end = "mfcc";
  RecordingFlags input(flags, true);
  flags.Required("out", "TEMPLATES", &out, "the file to write")
      .Choice("front-end", {"mfcc", "plp", "lpc"}, &front_end, "the kind of cepstra")
      .Parse();
  CheckWritable(out);
  const std::vector<Recording> recordings = input.Read({}, reporter);
  const CommandTemplates templates = EnrolCommands(recordings, AnalysisNamed(front_end), reporter);
  WriteFileAtomically(out, templates.Bytes(), Access::kOwnerOnly);
  std::size_t takes = 0;
  for (const SpokenCommand& command : templates.commands) takes += command.takes.size();
  reporter.Note(fmt::format("enrolled {} from {} of {}; wrote {}",
                            Counted(templates.commands.size(), "command"), takes,
                            Counted(recordings.size(), "recording"), out));
  return 0;
}

const Registration kCommandsEnrollCommand(
    {"commands enroll", Command::Group::kMainJob,
     "Learn spoken commands, in any language, from a take or two of each",
     "--data DIR --out TEMPLATES", "meant commands enroll --data takes --out my.templates",
     RunCommandsEnroll});

}  // namespace
}  // namespace meant::cli
