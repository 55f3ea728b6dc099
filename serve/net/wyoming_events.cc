#include "net/wyoming_events.h"

#include <fmt/core.h>

#include <cmath>

#include "meant/base/binary.h"
#include "meant/base/limits.h"
#include "net/client_json.h"

namespace meant::serve {
namespace {

constexpr std::size_t kLargestJson = 64 << 10;

/// One that is absent or null is 0.
std::size_t WholeNumber(const nlohmann::json& object, const char* key, std::size_t least,
                        std::size_t most) {
  const nlohmann::json given = object.value(key, nlohmann::json());
  const std::size_t number = given.is_number_unsigned() ? given.get<std::size_t>() : 0;
  if (!(given.is_null() || given.is_number_unsigned()) || number < least || number > most)
    throw Refusal(kBadRequest, fmt::format("{} must be from {} to {}", key, least, most));
  return number;
}

}  // namespace

std::string WyomingChannel::Take(std::size_t size) {
  while (unread_.size() < size) stream_.ReadInto(unread_);
  std::string taken = unread_.substr(0, size);
  unread_.erase(0, size);
  return taken;
}

WyomingEvent WyomingChannel::Read() {
  while (unread_.find('\n') == std::string::npos && unread_.size() <= kLargestJson)
    stream_.ReadInto(unread_);
  const std::size_t end = unread_.find('\n');
  if (end > kLargestJson) throw Refusal(kTooLarge, "an event's first line is too long");
  nlohmann::json header = ParseObject(Take(end + 1));
  if (!header["type"].is_string()) throw Refusal(kBadRequest, "an event must have a type");
  WyomingEvent event{header["type"].get<std::string>()};
  if (header["data"].is_object()) event.data = header["data"];
  const std::size_t data_size = WholeNumber(header, "data_length", 0, kLargestJson);
  const std::size_t payload_size = WholeNumber(header, "payload_length", 0, largest_payload_);
  if (data_size > 0) event.data.update(ParseObject(Take(data_size)));
  event.payload = Take(payload_size);
  return event;
}

void WyomingChannel::Write(const WyomingEvent& event) {
  const std::string data =
      event.data.dump(-1, ' ', false, nlohmann::json::error_handler_t::replace);
  stream_.Write(nlohmann::json{{"type", event.type}, {"data_length", data.size()}}.dump() + '\n' +
                data);
}

Audio SoundOf(const WyomingEvent& chunk) {
  Audio audio{{},
              static_cast<int>(WholeNumber(chunk.data, "rate", kLeastSampleRate, kMostSampleRate))};
  const std::size_t width = WholeNumber(chunk.data, "width", 1, 4);
  const std::size_t channels = WholeNumber(chunk.data, "channels", 1, 64);
  const std::string_view bytes = chunk.payload;
  if (bytes.size() % (width * channels) != 0)
    throw Refusal(kBadRequest, "an audio chunk must hold whole samples");
  audio.samples.resize(bytes.size() / (width * channels));
  const float step = std::ldexp(1.0F, -31) / static_cast<float>(channels);
  for (std::size_t n = 0; n < bytes.size() / width; ++n) {
    auto bits = static_cast<std::uint32_t>(LittleEndian(bytes.substr(n * width, width))
                                           << (32 - 8 * width));
    if (width == 1) bits ^= 1U << 31;  // As in WAV, one byte has no sign.
    audio.samples[n / channels] += step * static_cast<float>(static_cast<std::int32_t>(bits));
  }
  return audio;
}

}  // namespace meant::serve
