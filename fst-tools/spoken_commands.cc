// meant commands enroll and recognize.
#include <fmt/core.h>

#include <iostream>

#include "meant/audio/speak.h"
#include "meant/base/files.h"
#include "meant/base/text.h"
#include "meant/companions/commands/command_enrolment.h"
#include "meant/companions/commands/command_matcher.h"
#include "step_flags.h"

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

/// Says the commands that were recognised, with a pause between them.
Audio Spoken(const std::vector<std::string>& commands, const std::string& language) {
  constexpr int kRate = 16000, kPause = kRate / 4;
  Audio all{{}, kRate};
  for (const std::string& words : commands) {
    if (words.empty()) continue;
    // Capitals would be spelt out.
    const Audio one = Resample(Synthesise(ToLower(words), language), kRate);
    all.samples.insert(all.samples.end(), one.samples.begin(), one.samples.end());
    all.samples.resize(all.samples.size() + kPause);
  }
  return all;
}

void CheckSpeechFile(const std::string& path, const std::string& templates,
                     const std::vector<Recording>& recordings) {
  const std::string message = "--speak-to would overwrite " + path + ", which is an input";
  RefuseToOverwrite(templates, path, message);
  for (const Recording& each : recordings) RefuseToOverwrite(each.audio.path, path, message);
  CheckWritable(path);
}

int RunCommandsRecognize(Flags& flags, Reporter& reporter) {
  std::string path, speech_file, language = "en";
  float tolerance = 1;
  bool speak = false;
  RecordingFlags input(flags, false);
  const auto files =
      flags.Required("templates", "TEMPLATES", &path, "from meant commands enroll")
          .Optional("tolerance", "X", &tolerance,
                    "scales the thresholds: 0.9 rejects more unknown words, and 2 none")
          .Switch("speak", &speak, "say the commands aloud")
          .Optional("speak-to", "WAV", &speech_file, "say them into this file instead")
          .Optional("voice", "LANGUAGE", &language, "to say them in; any but en needs espeak-ng")
          .Parse(0, Flags::kAnyNumber);
  if (tolerance <= 0) throw UsageError("--tolerance takes a number above 0");
  const std::vector<Recording> recordings = input.Read(files, reporter);
  if (!speech_file.empty()) CheckSpeechFile(speech_file, path, recordings);

  const CommandTemplates templates = LoadStored<CommandTemplates>(path);
  const CommandMatcher matcher(templates);
  std::vector<std::string> commands(recordings.size());
  const auto line_of = [&](int i) {
    const std::optional<int> command =
        matcher.Recognise(templates.Analyse(recordings[i].audio), tolerance);
    if (command) commands[i] = templates.commands[*command].words;
    return recordings[i].id + (command ? " " : "") + commands[i] + '\n';
  };
  const int status = PrintEach(Size(recordings), line_of, reporter);
  std::cout << std::flush;
  if (!speech_file.empty()) {
    WriteWav(speech_file, Spoken(commands, language));
  } else if (speak) {
    Play(Spoken(commands, language));
  }
  return status;
}

const Registration kCommandsEnrollCommand(
    {"commands enroll", Command::Group::kMainJob,
     "Learn spoken commands, in any language, from a take or two of each",
     "--data DIR --out TEMPLATES", "meant commands enroll --data takes --out my.templates",
     RunCommandsEnroll});
const Registration kCommandsRecognizeCommand(
    {"commands recognize", Command::Group::kMainJob, "Print the command that each recording holds",
     "--templates TEMPLATES [--speak | --speak-to WAV] (--data DIR | AUDIO...)",
     "meant commands recognize --templates my.templates --speak take.wav", RunCommandsRecognize});

}  // namespace
}  // namespace meant::cli
