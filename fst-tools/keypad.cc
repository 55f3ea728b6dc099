// meant keypad enroll, show, type, spell, split, train and test.
#include <fmt/core.h>

#include <iostream>

#include "keypad_flags.h"
#include "live_input.h"
#include "meant/base/files.h"
#include "meant/base/text.h"
#include "meant/companions/keypad/keypad.h"
#include "meant/companions/keypad/keypad_enrolment.h"
#include "meant/companions/keypad/sound_splitter.h"
#include "meant/companions/keypad/sound_training.h"
#include "meant/companions/keypad/typist.h"
#include "meant/hmm/default_models.h"
#include "meant/language/arpa.h"
#include "meant/report/keypad_sheet.h"
#include "step_flags.h"

namespace meant::cli {
namespace {

int RunKeypadEnroll(Flags& flags, Reporter& reporter) {
  std::string out, list, typical, lm, text, classifier = "adapted", layout = "slips",
                                            analysis = "mfcc";
  KeypadOptions options;
  SoundFlags input(flags);
  flags.Required("out", "KEYPAD", &out, "where to write the keypad")
      .Optional("sounds", "NAME,...", &list, "use only these (default: all that were recorded)")
      .Choice("classifier", {"adapted", "own", "typical"}, &classifier,
              "adapted to the speaker, trained on their takes alone, or left as it is")
      .Optional("typical", "SOUNDS", &typical, kTypicalHelp)
      .Choice("front-end", {"mfcc", "plp", "lpc"}, &analysis, "for --classifier own")
      .Optional("reliability", "SHARE", &options.reliability,
                "how often each chosen sound must be told from the others")
      .Optional("lm", "ARPA", &lm, "what people type (default: the English model's bigram)")
      .Optional("text", "FILE", &text, "the speaker's own sentences, one a line, to mix in")
      .Choice("layout", {"slips", "alphabetical"}, &layout,
              "place the keys so that likely slips cost least, or in order")
      .Parse();
  if (!(options.reliability > 0.5 && options.reliability <= 1)) {
    throw UsageError("--reliability takes a number over 0.5 and up to 1");
  }
  if (classifier == "own" && !typical.empty()) {
    throw UsageError("--classifier own has no use for --typical");
  }
  if (classifier != "own" && analysis != "mfcc") {
    throw UsageError("--front-end needs --classifier own; a typical classifier has its own");
  }
  CheckWritable(out);
  const std::vector<Recording> recordings = input.Recordings(reporter);
  if (classifier != "own") options.typical = TypicalSounds(typical);
  options.adapt = classifier == "adapted";
  options.place_keys = layout == "slips";

  NgramModel words =
      KeypadWords(lm.empty() ? Model::Load(DefaultModelPath(kWideBandRate)).grammar : ReadArpa(lm),
                  text.empty() ? Sentences() : ReadOwnSentences(text, reporter));
  const FrontEnd front_end =
      options.typical ? options.typical->front_end
                      : SoundFrontEnd(SampleRateFor(recordings), AnalysisNamed(analysis));
  const Keypad keypad = EnrolKeypad(input.Takes(recordings, ParseSounds(list), front_end, reporter),
                                    front_end, std::move(words), options, reporter);
  WriteFileAtomically(out, keypad.Bytes(), Access::kOwnerOnly);
  std::cout << SummariseKeypad(keypad);
  return 0;
}

int RunKeypadShow(Flags& flags, Reporter& /*reporter*/) {
  std::string path, picture;
  flags.Required("keypad", "KEYPAD", &path, "from keypad enroll")
      .Optional("svg", "FILE", &picture, "also write a picture to print")
      .Parse();
  const Keypad keypad = LoadStored<Keypad>(path);
  if (!picture.empty()) WriteFileAtomically(picture, DrawKeypad(keypad), Access::kOwnerOnly);
  std::cout << SummariseKeypad(keypad) << KeyTable(keypad).ToText();
  return 0;
}

int RunKeypadType(Flags& flags, Reporter& reporter) {
  std::string path, method = "words", format = "text";
  // People pause after every sound, and a message takes minutes.
  constexpr double kPauseSeconds = 3, kLongestMessageSeconds = 300;
  RecordingFlags input(flags, false);
  LiveInput live(flags, kPauseSeconds);
  flags.Required("keypad", "KEYPAD", &path, "from keypad enroll")
      .Choice("method", {"words", "bigram", "plain"}, &method,
              "correct by the words, by a bigram of sounds, or not at all")
      .Choice("format", {"text", "sounds"}, &format, "what was typed, or the sounds that type it");
  const std::vector<std::string> files = flags.Parse(0, Flags::kAnyNumber);
  const bool is_live = live.IsWanted(files, !input.data.empty());
  const std::vector<Recording> recordings =
      is_live ? std::vector<Recording>() : input.Read(files, reporter);
  const Keypad keypad = LoadStored<Keypad>(path);
  const Typist typist(keypad, method == "words"    ? TypingMethod::kWords
                              : method == "bigram" ? TypingMethod::kBigram
                                                   : TypingMethod::kPlain);
  const auto line_of = [&](const std::string& id, const HeardSounds& heard) {
    std::string text = typist.Text(heard);
    if (format == "sounds") {
      text = Join(
          keypad.Names(method == "words" ? keypad.layout.Spell(text) : typist.Sounds(heard)), " ");
    }
    return id + (text.empty() ? "" : " ") + text + '\n';
  };
  if (!is_live) {
    const auto text_of = [&](int i) {
      return line_of(recordings[i].id, typist.Hear(recordings[i].audio));
    };
    return PrintEach(Size(recordings), text_of, reporter);
  }
  Microphone microphone = live.Open(input.noise_reference);
  const auto type = [&](Piece piece) {
    AudioSource source("standard input");
    source.in_memory = std::make_shared<Audio>(AtUnitScale(std::move(piece.audio)));
    const HeardSounds heard = typist.Hear(source);
    if (!heard.empty() && !(std::cout << line_of(live.NextId(), heard) << std::flush))
      throw Error("cannot write to standard output");
  };
  SplitStream(microphone, type, {kLongestMessageSeconds, live.pause_seconds});
  return 0;
}

int RunKeypadSpell(Flags& flags, Reporter& /*reporter*/) {
  std::string path;
  const std::vector<std::string> texts =
      flags.Required("keypad", "KEYPAD", &path, "from keypad enroll").Parse(1, Flags::kAnyNumber);
  const Keypad keypad = LoadStored<Keypad>(path);
  for (const std::string& text : texts) {
    std::cout << Join(keypad.Names(keypad.layout.Spell(text)), " ") << '\n';
  }
  return 0;
}

int RunKeypadSplit(Flags& flags, Reporter& reporter) {
  RecordingFlags input(flags, false);
  const std::vector<std::string> files = flags.Parse(0, Flags::kAnyNumber);
  input.options.need_transcripts = !input.data.empty();
  const std::vector<Recording> recordings = input.Read(files, reporter);
  const auto text_of = [&](int i) {
    const Recording& recording = recordings[i];
    const std::vector<Piece> sounds = FindSounds(recording.audio);
    const std::vector<std::string> names = input.data.empty()
                                               ? std::vector<std::string>(sounds.size(), "?")
                                               : NameSounds(sounds, recording);
    std::string ctm;
    for (int k = 0; k < Size(sounds); ++k) {
      ctm += fmt::format("{} 1 {:.2f} {:.2f} {}\n", recording.id, sounds[k].start_seconds,
                         sounds[k].audio.seconds(), names[k]);
    }
    return ctm;
  };
  return PrintEach(Size(recordings), text_of, reporter);
}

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

int RunKeypadTest(Flags& flags, Reporter& reporter) {
  std::string path;
  SoundFlags input(flags);
  flags.Optional("typical", "SOUNDS", &path, kTypicalHelp).Parse();
  const std::vector<Recording> recordings = input.Recordings(reporter);
  const SoundClassifier classifier = TypicalSounds(path);
  std::vector<SoundTake> takes =
      input.Takes(recordings, classifier.sounds, classifier.front_end, reporter);
  SubtractSpeakerMeans(takes);
  const ConfusionPhones phones((PhoneSet(classifier.sounds)));
  std::cout << AccuracyTable(CountSounds(phones, takes, ScoreTakes(classifier, takes))).ToText();
  return 0;
}

const Registration kKeypadEnrollCommand(
    {"keypad enroll", Command::Group::kMainJob,
     "Make a keypad from the sounds that one person can tell apart",
     "--data DIR [--classifier NAME] [--text FILE] --out KEYPAD",
     "meant keypad enroll --data sounds --text messages.txt --out speaker.keypad",
     RunKeypadEnroll});
const Registration kKeypadShowCommand({"keypad show", Command::Group::kMainJob,
                                       "Print a keypad's sounds and keys, or draw it",
                                       "--keypad KEYPAD [--svg FILE]",
                                       "meant keypad show --keypad speaker.keypad --svg keypad.svg",
                                       RunKeypadShow});
const Registration kKeypadTypeCommand(
    {"keypad type", Command::Group::kMainJob, "Print the text that a recording of sounds types",
     "--keypad KEYPAD [--method NAME] (--data DIR | AUDIO... | -)",
     "meant keypad type --keypad speaker.keypad message.wav", RunKeypadType});
const Registration kKeypadSpellCommand({"keypad spell", Command::Group::kStep,
                                        "Print the sounds that type each text, one line for each",
                                        "--keypad KEYPAD TEXT...",
                                        "meant keypad spell --keypad speaker.keypad \"thank you\"",
                                        RunKeypadSpell});
const Registration kKeypadSplitCommand(
    {"keypad split", Command::Group::kStep,
     "Print the times of the takes in recordings of single sounds", "(--data DIR | AUDIO...)",
     "meant keypad split --data sounds >times.ctm", RunKeypadSplit});
const Registration kKeypadTrainCommand(
    {"keypad train", Command::Group::kStep, "Train a classifier of vowels on typical speech",
     "--data DIR [--times CTM] --out SOUNDS",
     "meant keypad train --data train --times phones.ctm --out typical.sounds", RunKeypadTrain});
const Registration kKeypadTestCommand(
    {"keypad test", Command::Group::kStep, "Print a vowel classifier's confusions and accuracy",
     "--data DIR [--times CTM] [--typical SOUNDS]",
     "meant keypad test --data test --times phones.ctm --typical typical.sounds", RunKeypadTest});

}  // namespace
}  // namespace meant::cli
