#include "meant/language/check.h"

#include <fmt/core.h>

#include <iostream>

#include "inputs.h"
#include "meant/base/error.h"
#include "meant/base/text.h"
#include "meant/hmm/default_models.h"

namespace meant::cli {
namespace {

/// Whether every file could be listed.
bool ListTranscripts(const std::string& folder, Reporter& reporter) {
  Faults faults;
  std::vector<Recording> recordings;
  Tolerate(&faults, [&] { recordings = ReadDataDirectory(folder, {true}, reporter, &faults); });
  for (const std::string& fault : faults) reporter.Note(fault);
  for (const Recording& recording : recordings) {
    const AudioSource& audio = recording.audio;
    if (audio.start_seconds > 0 || audio.end_seconds || audio.channel || audio.archive_offset > 0) {
      throw InputError(folder, recording.id + " is a part of a file; --list names only whole ones");
    }
    std::cout << audio.path << '\t' << Join(recording.words, " ") << '\n';
  }
  return faults.empty();
}

int RunCheck(Flags& flags, Reporter& reporter) {
  CheckedFiles files;
  std::string model, language, purpose = "enroll";
  bool list = false;
  flags.Optional("data", "DIR", &files.data, "a data directory, or a folder of audio")
      .Switch("allow-commands", &files.data_options.allow_commands, "run the commands in wav.scp")
      .Optional("lexicon", "FILE", &files.lexicon, "(default: CMUdict)")
      .Optional("language", "CODE", &language, kLanguageHelp)
      .Optional("lm", "ARPA", &files.lm, "a language model")
      .Optional("model", "MODEL", &model, "whose phones the lexicon must use (default: English)")
      .Choice("for", {"enroll", "train", "transcribe"}, &purpose,
              "train allows any phones, and transcribe needs no transcripts")
      .Switch("list", &list, "only print each file of --data, a tab, and the words found for it")
      .Parse();
  if (list) {
    if (files.data.empty()) throw UsageError("--list needs --data");
    return ListTranscripts(files.data, reporter) ? 0 : 1;
  }
  if ((files.data + files.lexicon + files.lm).empty()) {
    throw UsageError("give --data, --lexicon or --lm");
  }
  if (purpose == "train" && !model.empty()) throw UsageError("--for train takes no --model");
  files.data_options.need_transcripts = purpose != "transcribe";
  files.locale = Locale::Named(language);
  if (purpose != "train" && (files.locale.is_english() || !model.empty()))
    files.phones = ModelFor(model, {}).phones;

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
