// What the server's clients send. Boost.Beast parses the HTTP and the WebSocket around it.
#include "fuzz/targets.h"
#include "net/form.h"
#include "net/realtime_events.h"
#include "net/wyoming_events.h"

namespace meant::testing {
namespace {

/// The first line is the Content-Type.
void ReadForm(const std::string& bytes) {
  const std::size_t end = std::min(bytes.find('\n'), bytes.size());
  const std::string_view all = bytes;
  const serve::Form form(all.substr(0, end), all.substr(std::min(end + 1, all.size())));
  form.Required("file");
  form.Text("model");
}

const Inputs kFormSeeds{
    "multipart/form-data; boundary=b\n--b\r\nContent-Disposition: form-data; "
    "name=\"model\"\r\n\r\nx\r\n"
    "--b\r\nContent-Type: audio/wav\r\nContent-Disposition: form-data; filename=\"a;b\"; "
    "name=file\r\n\r\nRIFF\r\n--b--\r\n",
    "Multipart/Form-Data; charset=x; boundary=\"a b\"\nhello\r\n--a b "
    "\r\ncontent-disposition:form-data;name=file\r\n\r\n\r\n--a b--"};

/// Gives its bytes a few at a time.
struct Trickle final : serve::Stream {
  void ReadInto(std::string& buffer) override {
    if (rest.empty()) throw serve::Gone();
    const std::string_view part = rest.substr(0, 1 + rest.size() % 61);
    buffer += part;
    rest.remove_prefix(part.size());
  }
  void Write(std::string_view /*bytes*/) override {}

  std::string_view rest;
};

void ReadEvents(const std::string& bytes) {
  Trickle stream;
  stream.rest = bytes;
  serve::WyomingChannel channel(stream, 1 << 20);
  for (serve::WyomingEvent event; event.type != "audio-stop";) {
    event = channel.Read();
    if (event.type == "audio-chunk") serve::SoundOf(event);
    channel.Write(event);
  }
}

const Inputs kEventSeeds{
    R"({"type": "audio-chunk", "data": {"rate": 16000, "timestamp": null}, "data_length": 27, "payload_length": 4})"
    "\n"
    R"({"width": 2, "channels": 2}abcd{"type": "audio-stop"})"
    "\n"};

void ReadRealtimeEvent(const std::string& bytes) {
  const auto event = serve::RealtimeEvent::Parse(bytes);
  if (event.type == serve::RealtimeEvent::Type::kFaulty) throw Error(event.fault);
}

const Inputs kRealtimeSeeds{
    R"({"type": "input_audio_buffer.append", "event_id": "a", "audio": "AAEC/w=="})",
    R"({"type": "session.update", "session": {"type": "transcription", "meant": {"mode": "asleep"},
        "audio": {"input": {"format": {"type": "audio/pcm", "rate": 24000},
        "transcription": {"language": "en", "languages": ["en"], "prompt": "a", "keywords": ["b"]},
        "turn_detection": {"type": "server_vad", "silence_duration_ms": 500}}}}})",
    R"({"type": "transcription_session.update",
        "session": {"input_audio_format": "pcm16", "turn_detection": null}})"};

const AddFuzzTarget kTargets[]{{"realtime", {ReadRealtimeEvent, Just(kRealtimeSeeds)}},
                               {"multipart", {ReadForm, Just(kFormSeeds)}},
                               {"wyoming", {ReadEvents, Just(kEventSeeds)}}};

}  // namespace
}  // namespace meant::testing
