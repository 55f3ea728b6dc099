#include <fmt/core.h>

#include "meant/acoustic/gmm_scorer.h"
#include "meant/base/error.h"
#include "meant/corpus/transcripts.h"
#include "meant/speaker/steps.h"
#include "step_flags.h"

namespace meant::cli {
namespace {

std::string Format(const std::string& format, const std::string& id, const TimedTranscript& timed,
                   const Lexicon& lexicon) {
  const bool of_words = format == "ctm";
  std::string names, ctm;
  for (const auto& [label, start, end] : of_words ? timed.words : timed.phones) {
    const std::string& name = of_words ? lexicon.Spelling(label) : lexicon.phones().Name(label);
    names += ' ' + name;
    ctm += fmt::format("{} 1 {:.2f} {:.2f} {}\n", id, start, end - start, name);
  }
  return format == "phones" ? id + names + '\n' : ctm;
}

int Run(Flags& flags, Reporter& reporter) {
  std::string lexicon_path, format = "phones";
  RecordingFlags input(flags, true);
  AcousticFlags source(flags, kDefaultModelHelp);
  flags.Optional("lexicon", "FILE", &lexicon_path, "(default: the profile's, or else CMUdict)")
      .Choice("format", {"phones", "ctm", "phone-ctm"}, &format,
              "the intended phones, the times of words, or the times of phones")
      .Parse();
  const std::vector<Recording> recordings = input.Read({}, reporter);
  const Acoustics acoustics = source.Load(recordings);
  const Model& model = acoustics.model;
  Lexicon lexicon = acoustics.LexiconAt(lexicon_path, reporter);
  std::vector<std::vector<Word>> words(recordings.size());
  for (int i = 0; i < Size(recordings); ++i) {
    words[i] = LookUpTranscript(recordings[i], lexicon, reporter).value_or(std::vector<Word>());
  }

  const RecordingSet set(recordings, model.front_end, RecordingSet::Cut::kSilences, acoustics.mean);
  const PackedGmms gmms(model.gmms);
  const auto text_of = [&](int i) {
    const Recording& recording = recordings[i];
    if (words[i].empty()) throw InputError(recording.audio.path + " has no usable transcript");
    const Segment& whole = set.Segments(i)[0];
    GmmScorer scorer(gmms, set.Features(i, whole));
    return Format(format, recording.id,
                  AlignTranscript(recording, words[i], lexicon, model.hmms, whole, scorer),
                  lexicon);
  };
  return PrintEach(Size(recordings), text_of, reporter);
}

const Registration kRegistration(
    {"align", Command::Group::kStep, "Print the intended phones of transcripts, or their times",
     "--data DIR [--model MODEL | --profile PROFILE] [--lexicon FILE] [--format NAME]",
     "meant align --data recordings --lexicon lexicon.txt >intended.txt", Run});

}  // namespace
}  // namespace meant::cli
