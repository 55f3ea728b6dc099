#include <fmt/core.h>

#include "keypad_flags.h"
#include "meant/base/files.h"
#include "meant/base/text.h"
#include "meant/hmm/default_models.h"
#include "meant/keypad/sound_training.h"

namespace meant::cli {
namespace {

int RunKeypadTrain(Flags& flags, Reporter& reporter) {
  std::string out, list = Join(SevenVowels(), ","), analysis = "mfcc";
  bool baum_welch_only = false;
  SoundFlags input(flags);
  flags.Required("out", "SOUNDS", &out, "where to write the classifier")
      .Optional("sounds", "NAME,...", &list, "the sounds to tell apart")
      .Choice("front-end", {"mfcc", "plp", "lpc"}, &analysis, "how frames become cepstra")
      .Switch("baum-welch-only", &baum_welch_only, "leave out the discriminative steps")
      .Parse();
  const std::vector<std::string> sounds = ParseSounds(list);
  if (Size(sounds) < 2 || Size(sounds) > kMostSounds) {
    throw UsageError(fmt::format("--sounds takes from 2 to {} names", kMostSounds));
  }
  CheckWritable(out);
  const std::vector<Recording> recordings = input.Recordings(reporter);
  const FrontEnd front_end = SoundFrontEnd(SampleRateFor(recordings), AnalysisNamed(analysis));
  std::vector<SoundTake> takes = input.Takes(recordings, sounds, front_end, reporter);
  SubtractSpeakerMeans(takes);
  SoundTrainingOptions options;
  if (baum_welch_only) options.discriminative_steps = 0;
  const SoundClassifier classifier = TrainSounds(takes, sounds, front_end, options);
  WriteFileAtomically(out, classifier.Bytes(), Access::kOwnerOnly);
  reporter.Note(fmt::format("trained {} Gaussians on {} takes", classifier.gmms.num_gaussians(),
                            takes.size()));
  return 0;
}

const Registration kKeypadTrainCommand(
    {"keypad train", Command::Group::kStep, "Train a classifier of vowels on typical speech",
     "--data DIR [--times CTM] --out SOUNDS",
     "meant keypad train --data train --times phones.ctm --out typical.sounds", RunKeypadTrain});

}  // namespace
}  // namespace meant::cli
