#include "wyoming.h"

#include "meant/session/alternatives.h"
#include "net/guard.h"
#include "net/refusal.h"
#include "net/wyoming_events.h"
#include "openai.h"
#include "uploads.h"

namespace meant::serve {
namespace {

WyomingEvent Info(bool waits, const Locale& locale) {
  using nlohmann::json;
  const json about{{"name", "meant"},
                   {"description", "Speech recognition that has learnt one person's speech"},
                   {"version", LibraryVersion()},
                   {"attribution", {{"name", "meant"}, {"url", ""}}},
                   {"installed", true}};
  json model = about, program = about;
  model["languages"] = json::array({locale.code()});
  program["models"] = json::array({model});
  program["requires_external_vad"] = !waits;
  // Both would make the speech unlike that of the enrolment, and can take a weak voice for noise.
  program["prefers_auto_gain_enabled"] = program["prefers_noise_reduction_enabled"] = false;
  return {"info", {{"asr", json::array({program})}}};
}

/// The audio from one `audio-start` to its `audio-stop`, which gets exactly one transcript.
class Command {
 public:
  Command(Recognition& recognition, bool waits) : recognition_(recognition), waits_(waits) {}

  /// All three throw Refusal.
  void Add(const Audio& chunk) {
    if (audio_.sample_rate == 0) audio_.sample_rate = chunk.sample_rate;
    if (chunk.sample_rate != audio_.sample_rate) throw Refusal(kBadRequest, "the rate has changed");
    CheckDuration(samples_ += chunk.samples.size(), chunk.sample_rate);
    if (!waits_) {
      audio_.samples.insert(audio_.samples.end(), chunk.samples.begin(), chunk.samples.end());
      return;
    }
    if (!live_) live_ = recognition_.Begin(chunk.sample_rate, Settings());
    const Turns::Turn turn(recognition_.turns);
    live_->Accept(chunk.samples.data(), chunk.samples.size());
  }

  /// Whether the speaker has had time to go on, and has not.
  bool IsOver() {
    if (!live_ || seconds() < deadline_seconds_) return false;
    const Turns::Turn turn(recognition_.turns);
    if (seconds() >= kLongestSeconds || live_->Partial().text.empty()) return true;
    WaitFor(kSentenceSeconds);
    return false;
  }

  std::string Finish() {
    if (samples_ == 0) return "";
    const Turns::Turn turn(recognition_.turns);
    live_ ? live_->Finish() : recognition_.Hear(audio_, Settings());
    return text_;
  }

 private:
  /// How long the first sentence is waited for, or one that has begun. It is Home Assistant's limit
  /// for a whole command.
  static constexpr double kSentenceSeconds = 15;
  /// How long another may take to begin, after the speaker's own pause has ended the last.
  static constexpr double kBreathSeconds = 2;
  /// A television must not keep the microphone open.
  static constexpr double kLongestSeconds = 60;

  double seconds() const { return static_cast<double>(samples_) / audio_.sample_rate; }
  void WaitFor(double more) { deadline_seconds_ = std::min(seconds() + more, kLongestSeconds); }
  /// The protocol cannot show doubt, so it is given no guess.
  SessionSettings Settings() {
    const auto keep = [this](const Transcription& sentence) {
      if (HasLikelyWord(sentence)) AppendWords(text_, sentence.display);
      WaitFor(kBreathSeconds);
    };
    return {0, keep, /*follows_speaker=*/waits_, /*word_details=*/true};
  }

  Recognition& recognition_;
  bool waits_;
  Audio audio_;
  std::size_t samples_ = 0;
  std::optional<Session> live_;
  std::string text_;
  double deadline_seconds_ = kSentenceSeconds;
};

/// The protocol has no login, so a message must not name the speaker's files.
WyomingEvent ErrorEvent(const Refusal& refusal) {
  const char* text =
      refusal.status == kUnavailable ? "meant is not ready; see its page" : refusal.what();
  return {"error", {{"text", text}, {"code", std::to_string(refusal.status)}}};
}

void Converse(const Connection& client, WyomingChannel& channel, Recognition& recognition,
              bool waits) {
  // None from when a command has been answered until the next begins.
  std::optional<Command> command(std::in_place, recognition, waits);
  while (true) {
    const WyomingEvent event = channel.Read();
    std::optional<std::string> text;
    try {
      if (event.type == "describe") channel.Write(Info(waits, recognition.locale()));
      if (const auto asked = event.data.find("language");
          event.type == "transcribe" && asked != event.data.end() && asked->is_string() &&
          !MayMean(*asked, recognition.locale()))
        channel.Write(ErrorEvent({kBadRequest, "language " + LanguageRule(recognition.locale())}));
      if (event.type == "ping") channel.Write({"pong", event.data});
      if (event.type == "audio-start") command.emplace(recognition, waits);
      if (event.type == "audio-chunk" && command) {
        command->Add(SoundOf(event));
        // Sound that has come already may hold more of it, as when a client sends a file.
        if (!channel.has_unread() && !client.HasInput() && command->IsOver())
          text = command->Finish();
      }
      if (event.type == "audio-stop" && command) text = command->Finish();
    } catch (const Refusal& refusal) {
      channel.Write(ErrorEvent(refusal));
      // Home Assistant waits through every other event.
      text = "";
    }
    if (text) {
      channel.Write({"transcript", {{"text", *text}, {"language", recognition.locale().code()}}});
      command.reset();
    }
    if (event.type == "audio-stop") command.emplace(recognition, waits);
  }
}

}  // namespace

void ServeWyoming(Connection& client, People& people, const WyomingOptions& options) {
  WyomingChannel channel(client, kLargestUpload);
  try {
    if (options.is_for_own_account && !IsOwnAccount(client)) {
      throw Refusal(kForbidden,
                    "only the account that runs this server may use it, unless meant serve is "
                    "started with --wyoming-any-account");
    }
    client.call().Run(
        [&] { Converse(client, channel, people.ForProgram("").recognition, options.waits); });
  } catch (const Refusal& refusal) {
    channel.Write(ErrorEvent(refusal));
    client.Linger();
  }
}

}  // namespace meant::serve
