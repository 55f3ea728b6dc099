// meant vowels train, classify and test.
#include <fmt/core.h>

#include <iostream>

#include "keypad_flags.h"
#include "meant/base/files.h"
#include "meant/base/parallel.h"
#include "meant/companions/keypad/sound_splitter.h"
#include "meant/companions/keypad/sound_training.h"
#include "meant/companions/vowels/vowel_network.h"
#include "meant/report/keypad_sheet.h"
#include "step_flags.h"

namespace meant::cli {
namespace {

constexpr const char* kNetworkHelp = "from vowels train";

int Train(Flags& flags, Reporter& reporter) {
  std::string out, list, analysis = "mfcc";
  SoundFlags input(flags);
  flags.Required("out", "NETWORK", &out, "where to write the perceptron")
      .Optional("sounds", "NAME,...", &list, "the sounds to tell apart (default: all)")
      .Choice("front-end", {"mfcc", "plp", "lpc"}, &analysis, "how frames become cepstra")
      .Parse();
  CheckWritable(out);
  const std::vector<Recording> recordings = input.Recordings(reporter);
  const FrontEnd front_end = SoundFrontEnd(SampleRateFor(recordings), AnalysisNamed(analysis));
  const std::vector<SoundTake> takes =
      input.Takes(recordings, ParseSounds(list), front_end, reporter);
  const VowelNetwork vowels = TrainVowelNetwork(takes, front_end, reporter);
  WriteFileAtomically(out, vowels.Bytes(), Access::kOwnerOnly);
  reporter.Note(fmt::format("learnt {} sounds from {} takes", vowels.sounds.size(), takes.size()));
  return 0;
}

int Classify(Flags& flags, Reporter& reporter) {
  std::string path;
  RecordingFlags input(flags, false);
  flags.Required("network", "NETWORK", &path, kNetworkHelp);
  const std::vector<Recording> recordings = input.Read(flags.Parse(0, Flags::kAnyNumber), reporter);
  const VowelNetwork vowels = LoadStored<VowelNetwork>(path);
  const auto text_of = [&](int i) {
    std::string line = recordings[i].id;
    for (Piece& sound : FindSounds(recordings[i].audio)) {
      line += ' ' + vowels.Classify(SoundCepstra(vowels.front_end, std::move(sound.audio)));
    }
    return line + '\n';
  };
  return PrintEach(Size(recordings), text_of, reporter);
}

int Test(Flags& flags, Reporter& reporter) {
  std::string path;
  SoundFlags input(flags);
  flags.Required("network", "NETWORK", &path, kNetworkHelp).Parse();
  const std::vector<Recording> recordings = input.Recordings(reporter);
  const VowelNetwork vowels = LoadStored<VowelNetwork>(path);
  const std::vector<SoundTake> takes =
      input.Takes(recordings, vowels.sounds, vowels.front_end, reporter);
  const auto costs =
      ParallelMap(Size(takes), [&](int i) { return vowels.Costs(takes[i].cepstra); });
  const ConfusionPhones phones((PhoneSet(vowels.sounds)));
  std::cout << AccuracyTable(CountSounds(phones, takes, costs)).ToText();
  return 0;
}

const Registration kTrain(
    {"vowels train", Command::Group::kStep, "Train a perceptron to tell vowels apart",
     "--data DIR [--times CTM] [--sounds NAME,...] --out NETWORK",
     "meant vowels train --data train --times phones.ctm --sounds AA,IY,UW --out vowels.network",
     Train});

const Registration kClassify({"vowels classify", Command::Group::kStep,
                              "Print the vowels in recordings that pause after each",
                              "--network NETWORK (--data DIR | AUDIO...)",
                              "meant vowels classify --network vowels.network new.wav", Classify});

const Registration kTest(
    {"vowels test", Command::Group::kStep, "Print a vowel perceptron's confusions and accuracy",
     "--network NETWORK --data DIR [--times CTM]",
     "meant vowels test --network vowels.network --data test --times phones.ctm", Test});

}  // namespace
}  // namespace meant::cli
