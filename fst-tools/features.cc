#include "meant/corpus/kaldi_archive.h"
#include "meant/features/deltas.h"
#include "meant/speaker/steps.h"
#include "step_flags.h"

namespace meant::cli {
namespace {

int PrintModelFeatures(const std::vector<Recording>& recordings, const Acoustics& acoustics,
                       Reporter& reporter) {
  const RecordingSet set(recordings, acoustics.model.front_end, RecordingSet::Cut::kNothing,
                         acoustics.mean);
  const auto text_of = [&](int i) {
    return FormatArchiveEntry(recordings[i].id, set.Features(i, set.Segments(i)[0]),
                              KaldiForm::kText);
  };
  return PrintEach(Size(recordings), text_of, reporter);
}

int Run(Flags& flags, Reporter& reporter) {
  std::string front_end = "kaldi";
  int sample_rate = 16000;
  bool deltas = false;
  RecordingFlags input(flags, false);
  flags
      .Choice("front-end", {"kaldi", "paper", "plp", "lpc"}, &front_end,
              "MFCCs in two settings, or cepstra by linear prediction")
      .Optional("sample-rate", "HZ", &sample_rate, "audio at another rate is resampled")
      .Switch("deltas", &deltas, "append the first and second derivatives");
  AcousticFlags source(flags, "print the normalised features that this model scores, not MFCCs");
  const std::vector<Recording> recordings = input.Read(flags.Parse(0, Flags::kAnyNumber), reporter);
  if (source.given()) {
    if (deltas || front_end != "kaldi" || sample_rate != 16000) {
      throw UsageError("a model has its own --front-end, --sample-rate and --deltas");
    }
    return PrintModelFeatures(recordings, source.Load(recordings), reporter);
  }

  const MfccOptions options =
      (front_end == "paper" ? MfccOptions::Paper : MfccOptions::Kaldi)(sample_rate);
  const Mfcc checked(options);
  const auto text_of = [&](int i) {
    const Audio audio = Resample(ReadAudio(recordings[i].audio), sample_rate);
    const Matrix cepstra = Analyse(AnalysisNamed(front_end), options, audio.samples);
    return FormatArchiveEntry(recordings[i].id, deltas ? AddDeltas(cepstra) : cepstra,
                              KaldiForm::kText);
  };
  return PrintEach(Size(recordings), text_of, reporter);
}

const Registration kRegistration(
    {"features", Command::Group::kStep, "Print acoustic features as a Kaldi text archive",
     "[--front-end NAME] [--deltas] [--model MODEL | --profile PROFILE] (--data DIR | AUDIO...)",
     "meant features --deltas --data data/train >features.ark", Run});

}  // namespace
}  // namespace meant::cli
