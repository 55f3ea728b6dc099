#include "wyoming.h"

#include "net/refusal.h"
#include "net/wyoming_events.h"
#include "uploads.h"

namespace meant::serve {
namespace {

WyomingEvent Info(bool waits) {
  using nlohmann::json;
  const json about{{"name", "meant"},
                   {"description", "Speech recognition that has learnt one person's speech"},
                   {"version", LibraryVersion()},
                   {"attribution", {{"name", "meant"}, {"url", ""}}},
                   {"installed", true}};
  json model = about, program = about;
  model["languages"] = json::array({"en"});
  program["models"] = json::array({model});
  program["requires_external_vad"] = !waits;
  return {"info", {{"asr", json::array({program})}}};
}

/// The audio from one `audio-start` to its `audio-stop`, which gets exactly one transcript.
class Command {
 public:
  Command(Recognition& recognition, bool waits) : recognition_(recognition), waits_(waits) {}

  /// The text, if it is known already. Throws Refusal, as Finish does.
  std::optional<std::string> Add(const Audio& chunk) {
    if (audio_.sample_rate == 0) audio_.sample_rate = chunk.sample_rate;
    if (chunk.sample_rate != audio_.sample_rate) throw Refusal(kBadRequest, "the rate has changed");
    CheckDuration(samples_ += chunk.samples.size(), chunk.sample_rate);
    if (!waits_) {
      audio_.samples.insert(audio_.samples.end(), chunk.samples.begin(), chunk.samples.end());
      return std::nullopt;
    }
    if (!live_) {
      const auto keep = [this](const Transcription& sentence) {
        if (!first_sentence_) first_sentence_ = sentence.display;
      };
      live_ = recognition_.Begin(chunk.sample_rate, {0, keep, /*follows_speaker=*/true});
    }
    // A wake word that nobody follows up must not leave the microphone open.
    constexpr std::size_t kMostSeconds = 60;
    if (samples_ > kMostSeconds * chunk.sample_rate) return Finish();
    const Turns::Turn turn(recognition_.turns);
    live_->Accept(chunk.samples.data(), chunk.samples.size());
    return first_sentence_;
  }

  std::string Finish() {
    if (samples_ == 0) return "";
    const Turns::Turn turn(recognition_.turns);
    if (!live_) return recognition_.Hear(audio_, {}).display;
    live_->Finish();
    return first_sentence_.value_or("");
  }

 private:
  Recognition& recognition_;
  bool waits_;
  Audio audio_;
  std::size_t samples_ = 0;
  std::optional<Session> live_;
  std::optional<std::string> first_sentence_;
};

/// The protocol has no login, so a message must not name the speaker's files.
WyomingEvent ErrorEvent(const Refusal& refusal) {
  const char* text =
      refusal.status == kUnavailable ? "meant is not ready; see its page" : refusal.what();
  return {"error", {{"text", text}, {"code", std::to_string(refusal.status)}}};
}

void Converse(WyomingChannel& channel, Recognition& recognition, bool waits) {
  // None from when a command has been answered until the next begins.
  std::optional<Command> command(std::in_place, recognition, waits);
  while (true) {
    const WyomingEvent event = channel.Read();
    std::optional<std::string> text;
    try {
      if (event.type == "describe") channel.Write(Info(waits));
      if (event.type == "ping") channel.Write({"pong", event.data});
      if (event.type == "audio-start") command.emplace(recognition, waits);
      if (event.type == "audio-chunk" && command) text = command->Add(SoundOf(event));
      if (event.type == "audio-stop" && command) text = command->Finish();
    } catch (const Refusal& refusal) {
      channel.Write(ErrorEvent(refusal));
      // Home Assistant waits through every other event.
      text = "";
    }
    if (text) {
      channel.Write({"transcript", {{"text", *text}, {"language", "en"}}});
      command.reset();
    }
    if (event.type == "audio-stop") command.emplace(recognition, waits);
  }
}

}  // namespace

void ServeWyoming(Connection& client, Recognition& recognition, bool waits) {
  WyomingChannel channel(client, kLargestUpload);
  try {
    client.call().Run([&] { Converse(channel, recognition, waits); });
  } catch (const Refusal& refusal) {
    channel.Write(ErrorEvent(refusal));
    client.Linger();
  }
}

}  // namespace meant::serve
