// meant commands enroll and recognize.
#include <fmt/core.h>

#include <iostream>
#include <set>

#include "live_input.h"
#include "meant/audio/speak.h"
#include "meant/audio/splitter.h"
#include "meant/base/faults.h"
#include "meant/base/files.h"
#include "meant/base/text.h"
#include "meant/companions/commands/actions.h"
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

/// Runs the action of each command that is heard, once it has been agreed to.
class Performer {
 public:
  Performer(const std::string& path, const CommandTemplates& templates, Reporter& reporter)
      : actions_(path, reporter), reporter_(reporter) {
    std::set<std::string> known;
    for (const SpokenCommand& each : templates.commands) known.insert(CommandKey(each.words));
    for (const Actions::Action& action : actions_.all()) {
      if (known.count(CommandKey(action.command)) == 0)
        throw InputError(action.origin, "the templates have no command " + Quoted(action.command));
    }
    if (known.count("yes") > 0) yes_ = "yes";
  }

  /// Returns the question that it has asked, if any.
  std::string Hear(const std::string& command, double seconds) {
    if (command.empty() || actions_.Hear(command, seconds, yes_) != Actions::Outcome::kAsking)
      return "";
    std::string question =
        command + (yes_.empty() ? "? Say it again to go ahead" : "? Say yes to go ahead");
    reporter_.Note(question);
    return question;
  }
  bool Wait() { return actions_.Wait(); }

 private:
  Actions actions_;
  Reporter& reporter_;
  std::string yes_;
};

int RunCommandsRecognize(Flags& flags, Reporter& reporter) {
  constexpr double kPauseSeconds = 0.7;
  std::string path, speech_file, actions, language = "en";
  float tolerance = 1;
  bool speak = false;
  RecordingFlags input(flags, false);
  LiveInput live(flags, kPauseSeconds);
  const auto files =
      flags.Required("templates", "TEMPLATES", &path, "from meant commands enroll")
          .Optional("tolerance", "X", &tolerance,
                    "scales the thresholds: 0.9 rejects more unknown words, and 2 none")
          .Optional("actions", "FILE", &actions, "what to run for each command")
          .Switch("speak", &speak, "say the commands aloud")
          .Optional("speak-to", "WAV", &speech_file, "say them into this file instead")
          .Optional("voice", "LANGUAGE", &language, "to say them in; any but en needs espeak-ng")
          .Parse(0, Flags::kAnyNumber);
  if (tolerance <= 0) throw UsageError("--tolerance takes a number above 0");
  const bool is_live = live.IsWanted(files, !input.data.empty());
  const std::vector<Recording> recordings =
      is_live ? std::vector<Recording>() : input.Read(files, reporter);
  if (!speech_file.empty()) CheckSpeechFile(speech_file, path, recordings);

  const CommandTemplates templates = LoadStored<CommandTemplates>(path);
  const CommandMatcher matcher(templates);
  Performer performer(actions, templates, reporter);
  const auto command_in = [&](const CommandTake& take) {
    const std::optional<int> command = matcher.Recognise(take, tolerance);
    return command ? templates.commands[*command].words : "";
  };
  std::vector<std::string> commands;
  const auto print = [&](const std::string& id, const std::string& command) {
    if (!(std::cout << id << (command.empty() ? "" : " ") << command << std::endl))
      throw Error("cannot write to standard output");
    if (!is_live || !speech_file.empty()) commands.push_back(command);
  };
  int status = 0;
  if (is_live) {
    Microphone microphone = live.Open(input.noise_reference);
    const auto hear = [&](Piece piece) {
      const double end = piece.start_seconds + piece.audio.seconds();
      CommandTake take;
      // What is too long is no command, but it was something.
      if (FaultOf([&] { take = templates.Analyse(std::move(piece.audio), ""); }).empty() &&
          take.cepstra.empty())
        return;
      const std::string command = command_in(take);
      print(live.NextId(), command);
      const std::string question = performer.Hear(command, end);
      if (speak && speech_file.empty() && !command.empty())
        microphone.DeafDuring(
            [&] { Play(Spoken({question.empty() ? command : question}, language)); });
    };
    SplitStream(microphone, hear, {SplitOptions().longest_seconds, live.pause_seconds});
  } else {
    const auto recognise = [&](int i) {
      return command_in(templates.Analyse(recordings[i].audio));
    };
    const auto act = [&](int i, const std::string& command) {
      print(recordings[i].id, command);
      performer.Hear(command, 0);
    };
    status = ProcessEach(Size(recordings), recognise, act, reporter);
  }
  if (!speech_file.empty()) {
    WriteWav(speech_file, Spoken(commands, language));
  } else if (speak) {
    Play(Spoken(commands, language));
  }
  return performer.Wait() ? status : 1;
}

const Registration kCommandsEnrollCommand(
    {"commands enroll", Command::Group::kMainJob,
     "Learn spoken commands, in any language, from a take or two of each",
     "--data DIR --out TEMPLATES", "meant commands enroll --data takes --out my.templates",
     RunCommandsEnroll});
const Registration kCommandsRecognizeCommand(
    {"commands recognize", Command::Group::kMainJob, "Print the command that each recording holds",
     "--templates TEMPLATES [--actions FILE] [--speak | --speak-to WAV] (--data DIR | AUDIO... | "
     "-)",
     "meant commands recognize --templates my.templates --speak take.wav", RunCommandsRecognize});

}  // namespace
}  // namespace meant::cli
