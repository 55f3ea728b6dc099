#include <fmt/core.h>
#include <unistd.h>

#include <algorithm>
#include <iostream>

#include "inputs.h"
#include "live_input.h"
#include "meant/base/error.h"
#include "meant/base/files.h"
#include "meant/base/parallel.h"
#include "meant/base/text.h"
#include "meant/graph/word_graph.h"
#include "meant/language/arpa.h"
#include "meant/language/ngram_estimate.h"
#include "meant/report/transcript_formats.h"
#include "meant/speaker/live.h"
#include "text_grids.h"

namespace meant::cli {
namespace {

/// Prints outcomes as they come, and counts the failures.
struct Printer {
  void Print(const std::string& id, const Transcript& transcript, const Lexicon& lexicon) {
    const auto write = format == "json"  ? FormatJson
                       : format == "ctm" ? FormatCtm
                       : format == "mlf" ? FormatMlf
                       : format == "trn" ? FormatTrn
                                         : FormatText;
    if (format != "textgrid") std::cout << write(id, transcript, lexicon);
    if (!std::cout.flush()) throw Error("cannot write to standard output");
    if (!heard_path.empty()) heard += FormatHeard(id, transcript, lexicon);
  }

  void Print(int index, const Outcome& outcome, const Lexicon& lexicon) {
    const auto* transcript = std::get_if<Transcript>(&outcome);
    if (transcript == nullptr) {
      ++failures;
      return reporter.Note(std::get<std::string>(outcome) + "; skipped");
    }
    if (format == "textgrid") std::cout << grids.Put(index, WordTier(*transcript, lexicon));
    Print(recordings[index].id, *transcript, lexicon);
  }

  SentenceCallback ForSentences(const Lexicon& lexicon) {
    return [this, &lexicon, count = 0](const Transcript& sentence) mutable {
      Print(fmt::format("stdin-{:04}", ++count), sentence, lexicon);
    };
  }

  Reporter& reporter;
  TextGridOutput grids;
  std::string format = "text";
  std::vector<Recording> recordings{};
  std::string heard_path{};
  std::string heard{};
  int failures = 0;
};

void TranscribeEnrolled(const Profile& profile, const Recogniser& recogniser,
                        const DetailOptions& details, Printer& printer) {
  const std::vector<Recording>& recordings = printer.recordings;
  std::vector<Outcome> outcomes(recordings.size());
  ProgressCounter progress(printer.reporter, "transcribing", Size(recordings));
  const auto transcribe = [&](int i) {
    try {
      outcomes[i] = Transcribe(recordings[i].audio, profile, recogniser, details);
    } catch (const InputError& error) {
      outcomes[i] = error.what();
    }
  };
  ParallelInOrder(Size(recordings), transcribe, [&](int i) {
    printer.Print(i, std::exchange(outcomes[i], {}), profile.lexicon);
    // On a terminal the transcripts are the progress.
    if (isatty(STDOUT_FILENO) == 0) progress.Step();
  });
}

struct UnenrolledPaths {
  std::string model;
  std::string lexicon;
  std::string lm;
};

void TranscribeUnenrolled(const UnenrolledPaths& paths, const UnenrolledOptions& options,
                          std::optional<AudioStream>& stream, double pause_seconds,
                          Printer& printer) {
  // Live audio cannot be listened to first, so only its rate tells its bandwidth.
  const bool narrow = stream && paths.model.empty() && IsTelephoneBand({{}, stream->sample_rate()});
  const Model model =
      ModelFor(narrow ? DefaultModelPath(kTelephoneRate) : paths.model, printer.recordings);
  const bool own_language = paths.lexicon.empty() && paths.lm.empty();
  const Lexicon lexicon =
      own_language ? model.lexicon : LexiconFor(paths.lexicon, model, printer.reporter);
  const NgramModel grammar = own_language       ? model.grammar
                             : paths.lm.empty() ? EstimateNgrams({}, {1, SpokenWords(lexicon)})
                                                : ReadArpa(paths.lm);
  const StaticGraph graph = BuildWordGraph(lexicon, grammar, printer.reporter);
  const UnenrolledTranscriber transcriber(model, lexicon, graph, options);
  if (stream)
    return TranscribeLive(*stream, transcriber, pause_seconds, printer.ForSentences(lexicon));
  const auto outcomes = transcriber.Transcribe(printer.recordings, printer.reporter);
  for (int i = 0; i < Size(outcomes); ++i) printer.Print(i, outcomes[i], lexicon);
}

int Run(Flags& flags, Reporter& reporter) {
  std::string profile_path, lambda, method_name = "best";
  UnenrolledPaths paths;
  int n_best = 5;
  RecordingFlags input(flags, false);
  Printer printer{reporter, TextGridOutput(flags)};
  LiveInput live(flags, kUsualPauseSeconds);
  const std::vector<std::string> names = MethodNames();
  const auto files =
      flags.Optional("profile", "PROFILE", &profile_path, "the speaker's, from meant enroll")
          .Choice("method", names, &method_name, "with no profile, only base and best")
          .Optional("model", "MODEL", &paths.model,
                    "with no profile (default: English, for the audio's bandwidth)")
          .Optional("lexicon", "FILE", &paths.lexicon, "with no profile (default: CMUdict)")
          .Optional("lm", "ARPA", &paths.lm,
                    "with no profile (default: any words of --lexicon, or else the model's "
                    "training text)")
          .Choice("format", {"text", "trn", "json", "ctm", "mlf", "textgrid"}, &printer.format,
                  "all but text and trn give times")
          .Optional("n-best", "N", &n_best, "alternatives to give in json")
          .Optional("heard", "FILE", &printer.heard_path, "also write the phones that were heard")
          .Optional("lambda", "X", &lambda, "for wfst, in place of the profile's")
          .Parse(0, Flags::kAnyNumber);
  const auto named = std::find(names.begin(), names.end(), method_name);
  const Method method = named == names.end() ? Method::kBest : kMethods[named - names.begin()];
  if (profile_path.empty() && method != Method::kBase && method != Method::kBest) {
    throw UsageError("--method " + method_name + " needs --profile");
  }
  if (!profile_path.empty() && !(paths.model + paths.lexicon + paths.lm).empty()) {
    throw UsageError(
        "a profile holds its own model, lexicon and grammar; change them with meant enroll");
  }
  if (!lambda.empty() && method != Method::kWfst) throw UsageError("--lambda needs --method wfst");
  if (n_best < 0 || n_best > 1000) throw UsageError("--n-best takes a number from 0 to 1000");
  const std::string& format = printer.format;
  const bool is_live = live.IsWanted(files, !input.data.empty());
  if (is_live && format == "textgrid") throw UsageError("a TextGrid cannot be written live");

  if (!is_live) printer.recordings = input.Read(files, reporter);
  printer.grids.Prepare(format, printer.recordings);
  if (!printer.heard_path.empty()) CheckWritable(printer.heard_path);
  std::optional<AudioStream> stream =
      is_live ? std::optional(live.Open(input.noise_reference)) : std::nullopt;
  if (format == "mlf") std::cout << kMlfHeader;
  const DetailOptions details{format != "text" && format != "trn", format == "json" ? n_best : 0};
  if (profile_path.empty()) {
    TranscribeUnenrolled(paths, {method == Method::kBest, details}, stream, live.pause_seconds,
                         printer);
  } else {
    const Profile profile = Profile::Load(profile_path);
    const auto recogniser = MakeRecogniser(profile, method, ParseLambda(lambda));
    if (stream) {
      TranscribeLive(*stream, profile, *recogniser, details, live.pause_seconds,
                     printer.ForSentences(profile.lexicon));
    } else {
      TranscribeEnrolled(profile, *recogniser, details, printer);
    }
  }
  if (!printer.heard_path.empty())
    WriteFileAtomically(printer.heard_path, printer.heard, Access::kOwnerOnly);
  if (printer.failures == 0) return 0;
  reporter.Note(std::to_string(printer.failures) + " of " +
                Counted(printer.recordings.size(), "recording") + " could not be transcribed");
  return 1;
}

const Registration kRegistration(
    {"transcribe", Command::Group::kMainJob, "Print the words that a speaker meant",
     "(--profile PROFILE [--method NAME] | [--model MODEL] [--lexicon FILE] [--lm ARPA])\n"
     "                        (--data DIR | AUDIO... | -)",
     "meant transcribe --profile speaker.profile take1.wav take2.wav", Run});

}  // namespace
}  // namespace meant::cli
