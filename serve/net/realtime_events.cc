#include "net/realtime_events.h"

#include <fmt/core.h>
#include <nettle/base64.h>

#include <map>

#include "meant/base/span.h"
#include "meant/base/text.h"
#include "net/client_json.h"

namespace meant::serve {
namespace {

/// A part of an event, which knows its path for a message. One that is absent has no parts.
class EventField {
 public:
  EventField(const nlohmann::json* value, std::string path)
      : value_(value), path_(std::move(path)) {}

  bool is_there() const { return value_ != nullptr; }
  explicit operator bool() const { return is_there() && !value_->is_null(); }

  EventField operator[](const std::string& key) const {
    Require(!*this || value_->is_object(), "must be an object");
    return {*this && value_->contains(key) ? &(*value_)[key] : nullptr,
            path_.empty() ? key : path_ + '.' + key};
  }
  std::string Text() const {
    Require(!*this || value_->is_string(), "must be a string");
    return *this ? value_->get<std::string>() : "";
  }
  std::vector<std::string> Texts() const {
    if (!*this) return {};
    Require(value_->is_array(), "must be a list");
    return MapEach(*value_, [&](const auto& each) { return EventField(&each, path_).Text(); });
  }
  bool IsTrue() const { return *this && *value_ == true; }
  double Number(double least, double most) const {
    Require(value_->is_number() && *value_ >= least && *value_ <= most,
            fmt::format("must be from {} to {}", least, most));
    return value_->get<double>();
  }
  void Require(bool holds, const std::string& rule) const {
    if (!holds) throw Refusal(kBadRequest, path_ + ' ' + rule, path_);
  }

 private:
  const nlohmann::json* value_;
  std::string path_;
};

std::string FromBase64(const EventField& field) {
  const std::string text = field.Text();
  std::string bytes(BASE64_DECODE_LENGTH(text.size()), '\0');
  std::size_t size = 0;
  base64_decode_ctx decoder{};
  base64_decode_init(&decoder);
  field.Require(
      field &&
          base64_decode_update(&decoder, &size, reinterpret_cast<std::uint8_t*>(bytes.data()),
                               text.size(), text.data()) != 0 &&
          base64_decode_final(&decoder) != 0,
      "must be base64");
  bytes.resize(size);
  return bytes;
}

void ReadTranscription(const EventField& transcription, RealtimeUpdate& update) {
  if (!transcription) return;
  update.languages = transcription["languages"].Texts();
  if (const std::string one = transcription["language"].Text(); !one.empty())
    update.languages = {one};
  std::vector<std::string> hints = transcription["keywords"].Texts();
  if (const std::string prompt = transcription["prompt"].Text(); !prompt.empty())
    hints.insert(hints.begin(), prompt);
  update.prompt = Join(hints, ", ");
}

void ReadTurnDetection(const EventField& detection, RealtimeUpdate& update) {
  constexpr double kLongestSilenceMs = 10000;
  if (detection.is_there()) update.detects_turns = static_cast<bool>(detection);
  if (const EventField silence = detection["silence_duration_ms"])
    update.silence_seconds = silence.Number(0, kLongestSilenceMs) / 1000;
}

RealtimeUpdate UpdateIn(const EventField& session) {
  constexpr int kLowestRate = 8000, kHighestRate = 192000;
  session.Require(static_cast<bool>(session), "is missing");
  RealtimeUpdate update;
  const EventField input = session["audio"]["input"], encoding = input["format"]["type"];
  encoding.Require(!encoding || encoding.Text() == "audio/pcm", "must be audio/pcm");
  if (const EventField rate = input["format"]["rate"])
    update.sample_rate = static_cast<int>(rate.Number(kLowestRate, kHighestRate));
  ReadTranscription(input["transcription"], update);
  ReadTurnDetection(input["turn_detection"], update);
  // The API's beta had these directly in the session, and some programs still send them so.
  const EventField format = session["input_audio_format"];
  format.Require(!format || format.Text() == "pcm16", "must be pcm16");
  ReadTranscription(session["input_audio_transcription"], update);
  ReadTurnDetection(session["turn_detection"], update);
  if (const EventField page = session["meant"])
    update.page = {page["takesAnyVoice"].IsTrue(), page["hasMetSpeaker"].IsTrue(),
                   page["mode"].Text()};
  return update;
}

}  // namespace

RealtimeEvent RealtimeEvent::Parse(const std::string& text) {
  static const std::map<std::string, Type> kTypes{{"session.update", Type::kUpdate},
                                                  {"transcription_session.update", Type::kUpdate},
                                                  {"input_audio_buffer.append", Type::kAppend},
                                                  {"input_audio_buffer.commit", Type::kCommit},
                                                  {"input_audio_buffer.clear", Type::kClear},
                                                  {"meant.ping", Type::kPing}};
  RealtimeEvent event;
  try {
    const nlohmann::json object = ParseObject(text);
    const EventField root(&object, "");
    event.id = root["event_id"].Text();
    const auto type = kTypes.find(root["type"].Text());
    root["type"].Require(type != kTypes.end(),
                         Quoted(root["type"].Text()) + " is not known; meant only transcribes");
    if (type->second == Type::kAppend) event.audio = FromBase64(root["audio"]);
    if (type->second == Type::kUpdate) event.update = UpdateIn(root["session"]);
    event.type = type->second;
  } catch (const Refusal& refusal) {
    event.fault = refusal.what();
    event.faulty_field = refusal.field;
  }
  return event;
}

}  // namespace meant::serve
