#include <fmt/core.h>
#include <unistd.h>

#include <iostream>
#include <optional>

#include "dictation_key.h"
#include "inputs.h"
#include "live_input.h"
#include "meant/api/adapters.h"
#include "meant/audio/speak.h"
#include "meant/base/environment.h"
#include "meant/base/text.h"
#include "meant/companions/commands/actions.h"
#include "meant/dictation/dictation.h"
#include "meant/dictation/typed_message.h"
#include "meant/pretrained/hub/model_sets.h"
#include "meant/report/catalogue.h"
#include "meant/session/alternatives.h"
#include "signals.h"

namespace meant::cli {
namespace {

/// The others work the page's buttons, so here their words are just typed.
std::vector<VoiceCommand> CommandsForWindows(const Actions& actions, const Locale& locale) {
  std::vector<VoiceCommand> commands = MapEach(actions.all(), [](const Actions::Action& each) {
    return VoiceCommand{each.command, {each.command}};
  });
  for (VoiceCommand& each : StandardCommands(locale)) {
    if (!each.is_for_page()) commands.push_back(std::move(each));
  }
  return commands;
}

/// Does what each event of a dictation asks for.
struct Secretary {
  void operator()(const DictationEvent& event) {
    using Kind = DictationEvent::Kind;
    if (event.kind == Kind::kAnotherVoice)
      return signals.Unsure("left out another voice; if it was yours, give --any-voice");
    const bool is_guess = event.kind == Kind::kSentence && !HasLikelyWord(event.heard);
    if (is_guess || event.kind == Kind::kNotUnderstood) return signals.Unsure("did not catch that");
    if (event.kind != Kind::kSentence && event.kind != Kind::kCommand) return;
    if (RunsAction(event)) return;
    if (message) message->Resume(event.time.end_seconds);
    event.command != nullptr ? Obey(event) : Write(event);
  }

  bool RunsAction(const DictationEvent& event) {
    const std::string words = event.command != nullptr
                                  ? event.command->name
                                  : Join(WithoutRepeats(SplitWords(event.heard.text)), " ");
    const double now = event.time.end_seconds;
    const bool is_refusal = actions.IsAsking(now) && CommandKey(words) == CommandKey(t("no"));
    const Actions::Outcome outcome = actions.Hear(words, now, t("yes"));
    if (outcome == Actions::Outcome::kAsking)
      signals.Asking(words + "? Say " + t("yes") + " or " + t("no"));
    return is_refusal || outcome != Actions::Outcome::kNone;
  }

  void Write(const DictationEvent& event) {
    constexpr int kOthers = 5;
    constexpr double kSure = 0.5;
    const Transcription& heard = event.heard;
    std::vector<std::string> wordings = OthersToOffer(heard, kOthers);
    std::string offer;
    for (int n = 0; n < Size(wordings); ++n)
      offer += fmt::format("\n  pick {}: {}", n + 1, wordings[n]);
    wordings.insert(wordings.begin(), heard.display);
    message ? message->AddSentence(wordings, event.starts_with_name) : Print(event, heard.display);
    if (!Every(heard.words, [&](const auto& word) { return word.confidence >= kSure; }))
      signals.Unsure("unsure of that sentence", ": " + heard.display + offer);
  }

  void Obey(const DictationEvent& event) {
    const VoiceCommand& command = *event.command;
    const std::string& name = command.name;
    if (name == kStartListening) signals.Listening();
    if (name == kStopListening) signals.Waiting(how_to_wake);
    if (!message) return Print(event, '[' + name + ']');
    if (!command.mark().empty()) message->AddMark(command.mark());
    const bool is_done = command.pick() > 0       ? message->Pick(command.pick())
                         : name == "scratch that" ? message->Scratch()
                         : name == "clear"        ? message->Clear()
                         : name == "undo"         ? message->Undo()
                         : name == "say it"       ? SayAloud()
                                                  : true;
    if (!is_done) signals.Unsure("there is nothing here for " + Quoted(name));
  }

  bool SayAloud() {
    const std::string text = message->TakeUnsaid();
    try {
      if (!text.empty())
        microphone->DeafDuring([&] { Play(Synthesise(text, ToLower(locale.tag()))); });
    } catch (const Error& error) {
      signals.Unsure(std::string("the voice failed"), std::string(": ") + error.what());
    }
    return !text.empty();
  }

  static void Print(const DictationEvent& event, const std::string& text) {
    const std::string line =
        fmt::format("{:.2f}\t{:.2f}\t{}", event.time.start_seconds, event.time.end_seconds, text);
    if (!(std::cout << line << std::endl)) throw Error("cannot write to standard output");
  }

  Signals& signals;
  Actions& actions;
  Locale locale{};
  Catalogue t{};
  std::string how_to_wake{};
  /// None with --print.
  std::optional<TypedMessage> message{};
  std::optional<Microphone> microphone{};
};

/// Until the key stops it, or the audio ends. Returns whether it was the latter.
bool Listen(Microphone& microphone, std::optional<DictationKey>& key, Dictation& dictation,
            Signals& signals) {
  for (auto block = microphone.Read(); !block.empty(); block = microphone.Read()) {
    dictation.Accept(block);
    if (!key || !key->WasPressed()) continue;
    if (dictation.mode() == Dictation::Mode::kAwake) return false;
    dictation.set_mode(Dictation::Mode::kAwake);
    signals.Listening();
  }
  return true;
}

/// What the page has learnt stands in for whatever was not given.
SpeakerTranscriber TranscriberFor(std::string profile, TranscriptionSettings settings,
                                  const std::string& home, Reporter& reporter) {
  if (profile.empty() && IsFile(home + "/speaker.profile")) profile = home + "/speaker.profile";
  if (!home.empty() && settings.phrases.empty() && IsFile(home + "/phrases.txt"))
    settings.phrases = home + "/phrases.txt";
  settings.listener = ListenerFor(reporter);
  if (!profile.empty()) return SpeakerTranscriber(SpeakerProfile::Load(profile), settings);
  reporter.Note("there is no profile, so expect mistakes; meant serve has a page that makes one");
  if (settings.pretrained.empty()) settings.pretrained = Variable(kPretrainedVariable);
  if (settings.pretrained.empty()) settings.pretrained = kAutoPretrained;
  return SpeakerTranscriber::WithoutProfile(settings);
}

int RunDictate(Flags& flags, Reporter& reporter) {
  std::string profile, home, templates, actions_path, device, tool = "auto", wait = "nothing";
  TranscriptionSettings settings;
  DictationOptions options;
  bool toggles = false, prints = false, has_tones = true, notifies = false;
  options.in_company = true;
  std::vector<std::string> tools = TypingTools();
  tools.insert(tools.begin(), "auto");
  LiveInput live(flags, 0);
  const auto files =
      flags.Optional("profile", "PROFILE", &profile, "the speaker's (default: the one in --home)")
          .Optional("home", "DIR", &home,
                    "where meant serve keeps the speaker's profile, phrases and taught commands "
                    "(default, with no --profile: ~/.local/share/meant)")
          .Optional("pretrained", "auto|NAME|DIR[,...]|none", &settings.pretrained,
                    "with no profile, pretrained models (default: $MEANT_PRETRAINED, or auto); "
                    "with one, where its models have moved to")
          .Optional("language", "CODE", &settings.language,
                    "with no profile, such as es or pt-BR (default: English)")
          .Optional("phrases", "FILE", &settings.phrases, "sentences and names to lean to")
          .Optional("commands", "TEMPLATES", &templates,
                    "the speaker's own ways to say the commands")
          .Optional("actions", "FILE", &actions_path, "more commands, and what to run for each")
          .Choice("wait-for", {"nothing", "word", "key"}, &wait,
                  "begin after \"start listening\", or after --toggle, with the microphone off "
                  "till then")
          .Switch("toggle", &toggles,
                  "start or stop the dictation that is running; bind a key to it")
          .Optional("device", "NAME", &device, "the microphone (default: the system's)")
          .Choice("type-with", tools, &tool, "the program that presses the keys")
          .Switch("print", &prints,
                  "print the sentences and [commands] with their times, instead of typing")
          .SwitchOff("any-voice", &options.in_company, "do not leave out other people's speech")
          .SwitchOff("no-tones", &has_tones, "signal on standard error alone")
          .Switch("notify", &notifies, "signal by notifications too, which show the alternatives")
          .Parse(0, 1);
  if (toggles) {
    DictationKey::Press();
    return 0;
  }
  if (!files.empty() && files[0] != "-")
    throw UsageError(
        "dictate takes the microphone, or - for a pipe; for files, use meant transcribe");
  // --pause is as much for the microphone.
  const bool is_piped = !files.empty() && live.IsWanted(files, false);
  if (!(live.pause_seconds >= 0 && live.pause_seconds <= 10))
    throw UsageError("--pause takes 0.1 to 10 seconds");
  if (is_piped && (wait == "key" || !device.empty()))
    throw UsageError("--wait-for key and --device are for the microphone, and not for -");
  if (!home.empty() && !IsFolder(home)) throw InputError(home, "is not a folder");
  if (home.empty() && profile.empty()) home = UserDataFolder() + "/meant";
  if (templates.empty() && !home.empty() && IsFile(home + '/' + kTaughtCommandsFile))
    templates = home + '/' + kTaughtCommandsFile;
  options.pause_seconds = live.pause_seconds;

  Actions actions(actions_path, reporter);
  Signals signals(reporter, has_tones && !is_piped, notifies);
  Secretary secretary{signals, actions};
  const auto keyboard = prints ? nullptr : OpenKeyboard(tool == "auto" ? "" : tool);
  if (keyboard) secretary.message.emplace(*keyboard);
  std::optional<DictationKey> key;
  if (!is_piped) key.emplace();
  const auto taught =
      templates.empty() ? std::nullopt : std::optional(LoadStored<CommandTemplates>(templates));
  const SpeakerTranscriber transcriber = TranscriberFor(profile, settings, home, reporter);
  secretary.locale = TranscriberAccess::LocaleOf(transcriber);
  secretary.t = Catalogue(secretary.locale);
  const auto commands =
      std::make_shared<CommandSpotter>(CommandsForWindows(actions, secretary.locale), taught);
  secretary.how_to_wake = "say " + Quoted(commands->Called(kStartListening)->phrase());

  std::optional<Microphone>& microphone = secretary.microphone;
  for (;; wait = "key") {
    if (wait == "key") {
      signals.Waiting("press your key for meant dictate --toggle");
      key->Await();
    }
    microphone.emplace(is_piped ? live.Open(false) : Microphone::Open(device));
    const int rate = microphone->sample_rate();
    Dictation dictation(TranscriberAccess::PipelineOf(transcriber, rate, ""), commands, rate,
                        options, std::ref(secretary));
    if (wait == "word") dictation.set_mode(Dictation::Mode::kAsleep);
    wait == "word" ? signals.Waiting(secretary.how_to_wake) : signals.Listening();
    const bool has_ended = Listen(*microphone, key, dictation, signals);
    dictation.Finish();
    if (has_ended) break;
    options.has_met_speaker = dictation.has_met_speaker();
    microphone.reset();
    if (secretary.message) secretary.message->Forget();
  }
  if (!microphone->Fault().empty()) throw Error(microphone->Fault());
  return actions.Wait() ? 0 : 1;
}

const Registration kDictateCommand(
    {"dictate", Command::Group::kMainJob, "Type what is said into any window",
     "[--profile PROFILE] [--commands TEMPLATES] [--wait-for word|key] [-]",
     "meant dictate --profile speaker.profile --wait-for word", RunDictate});

}  // namespace
}  // namespace meant::cli
