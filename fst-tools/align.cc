#include <iostream>

#include "meant/base/error.h"
#include "meant/hmm/acoustic/gmm_scorer.h"
#include "meant/hmm/steps.h"
#include "meant/hmm/timed_transcript.h"
#include "meant/language/transcripts.h"
#include "step_flags.h"
#include "text_grids.h"

namespace meant::cli {
namespace {

struct Tiers {
  Tiers(const TimedTranscript& timed, const Lexicon& lexicon) {
    for (const auto& [word, start, end] : timed.words)
      words.push_back({lexicon.Spelling(word), start, end});
    for (const auto& [phone, start, end] : timed.phones) {
      phones.push_back({lexicon.phones().Name(phone), start, end});
    }
  }

  Tier words;
  Tier phones;
};

std::string Format(const std::string& format, const std::string& id, const Tiers& tiers) {
  if (format == "ctm") return FormatCtmLines(id, tiers.words);
  if (format == "phone-ctm") return FormatCtmLines(id, tiers.phones);
  if (format == "mlf") return FormatMlfEntry(id + ".lab", tiers.words);
  if (format == "phone-mlf") return FormatMlfEntry(id + ".lab", tiers.phones, tiers.words);
  std::string line = id;
  for (const TimedText& phone : tiers.phones) line += ' ' + phone.text;
  return line + '\n';
}

int RunAlign(Flags& flags, Reporter& reporter) {
  std::string lexicon_path, format = "phones";
  RecordingFlags input(flags, true);
  AcousticFlags source(flags, kDefaultModelHelp);
  TextGridOutput grids(flags);
  flags.Optional("lexicon", "FILE", &lexicon_path, "(default: the profile's, or else CMUdict)")
      .Choice("format", {"phones", "ctm", "phone-ctm", "mlf", "phone-mlf", "textgrid"}, &format,
              "the intended phones; or the times of words, of phones, or of both")
      .Parse();
  const std::vector<Recording> recordings = input.Read({}, reporter);
  grids.Prepare(format, recordings);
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
    const Speech& whole = set.Segments(i)[0];
    GmmScorer scorer(gmms, set.Features(i, whole));
    const TimedTranscript timed =
        AlignWhatWasSaid(recording, words[i], lexicon, model.hmms, whole, scorer);
    for (const std::string& note : timed.notes) reporter.Note(note);
    const Tiers tiers(timed, lexicon);
    return format == "textgrid" ? grids.Put(i, tiers.words, &tiers.phones)
                                : Format(format, recording.id, tiers);
  };
  if (format == "mlf" || format == "phone-mlf") std::cout << kMlfHeader;
  return PrintEach(Size(recordings), text_of, reporter);
}

const Registration kAlignCommand(
    {"align", Command::Group::kStep, "Print the intended phones of transcripts, or their times",
     "--data DIR [--model MODEL | --profile PROFILE] [--lexicon FILE] [--format NAME]",
     "meant align --data recordings --lexicon lexicon.txt >intended.txt", RunAlign});

}  // namespace
}  // namespace meant::cli
