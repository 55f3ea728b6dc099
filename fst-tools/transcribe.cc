#include <unistd.h>

#include <algorithm>
#include <iostream>

#include "inputs.h"
#include "meant/base/error.h"
#include "meant/base/files.h"
#include "meant/base/parallel.h"
#include "meant/base/text.h"
#include "meant/corpus/arpa.h"
#include "meant/corpus/ngram_estimate.h"
#include "meant/graph/word_graph.h"
#include "meant/report/transcript_formats.h"
#include "meant/speaker/unenrolled.h"

namespace meant::cli {
namespace {

/// Prints outcomes as they come, and counts the failures.
struct Printer {
  void Print(const Recording& recording, const Outcome& outcome, const Lexicon& lexicon) {
    const auto* transcript = std::get_if<Transcript>(&outcome);
    if (transcript == nullptr) {
      ++failures;
      return reporter.Note(std::get<std::string>(outcome) + "; skipped");
    }
    const auto write = format == "json" ? FormatJson : format == "ctm" ? FormatCtm : FormatText;
    std::cout << write(recording.id, *transcript, lexicon) << std::flush;
    heard += FormatHeard(recording.id, *transcript, lexicon);
  }

  Reporter& reporter;
  std::string format = "text";
  std::string heard{};
  int failures = 0;
};

void TranscribeEnrolled(const std::vector<Recording>& recordings, const Profile& profile,
                        const Recogniser& recogniser, const DetailOptions& details,
                        Printer& printer) {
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
    printer.Print(recordings[i], outcomes[i], profile.lexicon);
    // On a terminal the transcripts are the progress.
    if (isatty(STDOUT_FILENO) == 0) progress.Step();
  });
}

void TranscribeUnenrolled(const std::vector<Recording>& recordings, const Model& model,
                          const std::string& lexicon_path, const std::string& lm,
                          const UnenrolledOptions& options, Printer& printer) {
  const bool own_language = lexicon_path.empty() && lm.empty();
  const Lexicon lexicon =
      own_language ? model.lexicon : LexiconFor(lexicon_path, model, printer.reporter);
  const NgramModel grammar = own_language ? model.grammar
                             : lm.empty() ? EstimateNgrams({}, {1, SpokenWords(lexicon)})
                                          : ReadArpa(lm);
  const StaticGraph graph = BuildWordGraph(lexicon, grammar, printer.reporter);
  const auto outcomes = UnenrolledTranscriber(model, lexicon, graph, options)
                            .Transcribe(recordings, printer.reporter);
  for (int i = 0; i < Size(recordings); ++i) printer.Print(recordings[i], outcomes[i], lexicon);
}

int Run(Flags& flags, Reporter& reporter) {
  std::string profile_path, model, lexicon, lm, heard, lambda, method_name = "best";
  int n_best = 5;
  Printer printer{reporter};
  RecordingFlags input(flags, false);
  const std::vector<std::string> names = MethodNames();
  const auto files =
      flags.Optional("profile", "PROFILE", &profile_path, "the speaker's, from meant enroll")
          .Choice("method", names, &method_name, "with no profile, only base and best")
          .Optional("model", "MODEL", &model,
                    "with no profile (default: English, for the audio's bandwidth)")
          .Optional("lexicon", "FILE", &lexicon, "with no profile (default: CMUdict)")
          .Optional("lm", "ARPA", &lm,
                    "with no profile (default: any words of --lexicon, or else the model's "
                    "training text)")
          .Choice("format", {"text", "json", "ctm"}, &printer.format,
                  "json and ctm add times and confidences")
          .Optional("n-best", "N", &n_best, "alternatives to give in json")
          .Optional("heard", "FILE", &heard, "also write the phones that were heard")
          .Optional("lambda", "X", &lambda, "for wfst, in place of the profile's")
          .Parse(0, Flags::kAnyNumber);
  const auto named = std::find(names.begin(), names.end(), method_name);
  const Method method = named == names.end() ? Method::kBest : kMethods[named - names.begin()];
  if (profile_path.empty() && method != Method::kBase && method != Method::kBest) {
    throw UsageError("--method " + method_name + " needs --profile");
  }
  if (!profile_path.empty() && !(model + lexicon + lm).empty()) {
    throw UsageError(
        "a profile holds its own model, lexicon and grammar; change them with meant enroll");
  }
  if (!lambda.empty() && method != Method::kWfst) throw UsageError("--lambda needs --method wfst");
  if (n_best < 0 || n_best > 1000) throw UsageError("--n-best takes a number from 0 to 1000");
  if (!heard.empty()) CheckWritable(heard);

  const DetailOptions details{printer.format != "text", printer.format == "json" ? n_best : 0};
  const std::vector<Recording> recordings = input.Read(files, reporter);
  if (profile_path.empty()) {
    TranscribeUnenrolled(recordings, ModelFor(model, recordings), lexicon, lm,
                         {method == Method::kBest, details}, printer);
  } else {
    const Profile profile = Profile::Load(profile_path);
    TranscribeEnrolled(recordings, profile, *MakeRecogniser(profile, method, ParseLambda(lambda)),
                       details, printer);
  }
  if (!heard.empty()) WriteFileAtomically(heard, printer.heard, Access::kOwnerOnly);
  if (printer.failures == 0) return 0;
  reporter.Note(std::to_string(printer.failures) + " of " +
                Counted(recordings.size(), "recording") + " could not be transcribed");
  return 1;
}

const Registration kRegistration(
    {"transcribe", Command::Group::kMainJob, "Print the words that a speaker meant",
     "(--profile PROFILE [--method NAME] | [--model MODEL] [--lexicon FILE] [--lm ARPA])\n"
     "                        (--data DIR | AUDIO...)",
     "meant transcribe --profile speaker.profile take1.wav take2.wav", Run});

}  // namespace
}  // namespace meant::cli
