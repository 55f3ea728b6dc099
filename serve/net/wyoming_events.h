// Wyoming's framing: a line of JSON, which may announce more JSON and then a payload.
#pragma once

#include <nlohmann/json.hpp>
#include <string>

#include "meant/audio/audio.h"
#include "net/stream.h"

namespace meant::serve {

struct WyomingEvent {
  std::string type;
  /// Always an object.
  nlohmann::json data = nlohmann::json::object();
  std::string payload{};
};

class WyomingChannel {
 public:
  WyomingChannel(Stream& stream, std::size_t largest_payload)
      : stream_(stream), largest_payload_(largest_payload) {}

  /// Throws Gone; or Refusal, after which the stream is out of step.
  WyomingEvent Read();
  void Write(const WyomingEvent& event);
  /// Whether some of the next event has been taken from the stream.
  bool has_unread() const { return !unread_.empty(); }

 private:
  std::string Take(std::size_t size);

  Stream& stream_;
  std::size_t largest_payload_;
  std::string unread_;
};

/// The sound of an `audio-chunk`, in one channel at a full scale of 1. Throws Refusal.
Audio SoundOf(const WyomingEvent& chunk);

}  // namespace meant::serve
