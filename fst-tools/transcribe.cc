#include <unistd.h>

#include <iostream>
#include <set>

#include "inputs.h"
#include "live_input.h"
#include "meant/base/environment.h"
#include "meant/base/error.h"
#include "meant/base/files.h"
#include "meant/base/text.h"
#include "meant/recogniser/method.h"
#include "meant/report/transcript_formats.h"
#include "meant/speaker.h"
#include "text_grids.h"

namespace meant::cli {
namespace {

/// Prints results as they come, and counts the failures.
struct Printer {
  void Print(const std::string& id, const Transcription& result) {
    const auto write = format == "json"  ? FormatJson
                       : format == "ctm" ? FormatCtm
                       : format == "mlf" ? FormatMlf
                       : format == "trn" ? FormatTrn
                                         : FormatText;
    if (format != "textgrid") std::cout << write(id, result);
    if (!std::cout.flush()) throw Error("cannot write to standard output");
    if (!heard_path.empty()) heard += FormatHeard(id, result);
    for (const std::string& warning : result.warnings) {
      if (warning == kBrokenOffWarning) {
        reporter.Note(id + ": the file is cut short, so its last words may be missing");
        continue;
      }
      if (!warned.insert(warning).second) continue;
      reporter.Note(id + (warning == kOverloadWarning
                              ? ": the sound is clipped; turn the microphone down"
                              : ": the microphone or the room is unlike the enrolment's; if it "
                                "stays so, add some recordings made with it"));
    }
  }

  Reporter& reporter;
  TextGridOutput grids;
  std::string format = "text";
  std::vector<Recording> recordings{};
  std::string heard_path{};
  std::string heard{};
  /// Each warning is given once; JSON has them all.
  std::set<std::string> warned{};
  int failures = 0;
};

void TranscribeFiles(const SpeakerTranscriber& transcriber, Printer& printer) {
  std::vector<AudioFile> files;
  for (const Recording& each : printer.recordings) {
    const AudioSource& audio = each.audio;
    files.push_back({audio.path, each.speaker, audio.start_seconds, audio.end_seconds,
                     audio.is_command, audio.noise_reference, audio.channel, audio.archive_offset});
  }
  transcriber.TranscribeAll(files, [&](int index, const Transcription& result) {
    if (!result.fault.empty()) {
      ++printer.failures;
      return printer.reporter.Note(result.fault + "; skipped");
    }
    if (printer.format == "textgrid") std::cout << printer.grids.Put(index, WordTier(result));
    printer.Print(printer.recordings[index].id, result);
  });
}

void TranscribeStream(const SpeakerTranscriber& transcriber, Microphone& stream, LiveInput& live,
                      Printer& printer) {
  const auto print = [&](const Transcription& sentence) { printer.Print(live.NextId(), sentence); };
  Session session(transcriber, stream.sample_rate(),
                  {live.pause_seconds, print, /*follows_speaker=*/live.pause_seconds == 0});
  for (auto block = stream.Read(); !block.empty(); block = stream.Read()) {
    std::vector<float> samples(block.begin(), block.end());
    for (float& sample : samples) sample /= kFullScale;
    session.Accept(samples.data(), samples.size());
  }
  session.Finish();
}

int RunTranscribe(Flags& flags, Reporter& reporter) {
  std::string profile_path, lambda;
  TranscriptionSettings settings;
  int n_best = 5;
  RecordingFlags input(flags, false);
  Printer printer{reporter, TextGridOutput(flags)};
  LiveInput live(flags, 0);
  const auto files =
      flags.Optional("profile", "PROFILE", &profile_path, "the speaker's, from meant enroll")
          .Choice("method", MethodNames(), &settings.method,
                  "with no profile, only base, pretrained and best")
          .Optional("pretrained", "auto|NAME|DIR[,...]|none", &settings.pretrained,
                    "with no profile, pretrained models (default: $MEANT_PRETRAINED); with one, "
                    "where its models have moved to")
          .Optional("language", "CODE", &settings.language,
                    "with no profile, such as es or pt-BR (default: English)")
          .Optional("only", "NAME|DIR", &settings.only, "run just one of the profile's models")
          .Optional("model", "MODEL", &settings.model,
                    "with no profile (default: English, for the audio's bandwidth)")
          .Optional("lexicon", "FILE", &settings.lexicon, "with no profile (default: CMUdict)")
          .Optional("lm", "ARPA", &settings.lm,
                    "all that may be said (default: the profile's; or else any words of --lexicon, "
                    "or the model's training text)")
          .Optional("phrases", "FILE", &settings.phrases, "instead: sentences and names to lean to")
          .Choice("format", {"text", "trn", "json", "ctm", "mlf", "textgrid"}, &printer.format,
                  "all but text and trn give times")
          .Optional("n-best", "N", &n_best, "alternatives to give in json")
          .Optional("min-confidence", "P", &settings.min_confidence,
                    "leave out the sentences that are less likely to be right")
          .Optional("heard", "FILE", &printer.heard_path, "also write the phones that were heard")
          .Optional("lambda", "X", &lambda, "for wfst, in place of the profile's")
          .Parse(0, Flags::kAnyNumber);
  const Method method = MethodNamed(settings.method).value_or(Method::kBest);
  if (profile_path.empty() && settings.pretrained.empty())
    settings.pretrained = Variable(kPretrainedVariable);
  if (profile_path.empty() && method != Method::kBase && method != Method::kBest &&
      (method != Method::kPretrained || (settings.pretrained + settings.language).empty())) {
    throw UsageError("--method " + settings.method + " needs --profile" +
                     (method == Method::kPretrained ? " or --pretrained" : ""));
  }
  if (!profile_path.empty() && !(settings.model + settings.lexicon).empty()) {
    throw UsageError("a profile holds its own model and lexicon; change them with meant enroll");
  }
  if (!settings.only.empty() && profile_path.empty()) throw UsageError("--only needs --profile");
  if (!lambda.empty() && method != Method::kWfst) throw UsageError("--lambda needs --method wfst");
  if (n_best < 0 || n_best > 1000) throw UsageError("--n-best takes a number from 0 to 1000");
  if (!(settings.min_confidence >= 0 && settings.min_confidence <= 1))
    throw UsageError("--min-confidence takes a number from 0 to 1");
  const std::string& format = printer.format;
  const bool is_live = live.IsWanted(files, !input.data.empty());
  if (is_live && format == "textgrid") throw UsageError("a TextGrid cannot be written live");

  if (!is_live) printer.recordings = input.Read(files, reporter);
  printer.grids.Prepare(format, printer.recordings);
  if (!printer.heard_path.empty()) CheckWritable(printer.heard_path);
  std::optional<Microphone> stream =
      is_live ? std::optional(live.Open(input.noise_reference)) : std::nullopt;
  if (format == "mlf") std::cout << kMlfHeader;
  settings.method = NameOf(method);
  settings.word_details = format != "text" && format != "trn";
  settings.alternatives = format == "json" ? n_best : 0;
  settings.si_weight = ParseLambda(lambda);
  settings.listener = ListenerFor(reporter);
  // On a terminal the transcripts are the progress.
  if (!profile_path.empty() && isatty(STDOUT_FILENO) != 0) settings.listener.on_progress = {};
  const SpeakerTranscriber transcriber =
      profile_path.empty() ? SpeakerTranscriber::WithoutProfile(settings)
                           : SpeakerTranscriber(SpeakerProfile::Load(profile_path), settings);
  stream ? TranscribeStream(transcriber, *stream, live, printer)
         : TranscribeFiles(transcriber, printer);
  if (!printer.heard_path.empty())
    WriteFileAtomically(printer.heard_path, printer.heard, Access::kOwnerOnly);
  if (printer.failures == 0) return 0;
  reporter.Note(std::to_string(printer.failures) + " of " +
                Counted(printer.recordings.size(), "recording") + " could not be transcribed");
  return 1;
}

const Registration kTranscribeCommand(
    {"transcribe", Command::Group::kMainJob, "Print the words that a speaker meant",
     "(--profile PROFILE [--method NAME] | --pretrained NAME | [--model MODEL])\n"
     "                        [--lm ARPA | --phrases FILE] (--data DIR | AUDIO... "
     "| -)",
     "meant transcribe --profile speaker.profile take1.wav take2.wav", RunTranscribe});

}  // namespace
}  // namespace meant::cli
