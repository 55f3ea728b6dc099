// What a client of OpenAI's Realtime API sends. See docs/serving.md.
#pragma once

#include <optional>
#include <string>
#include <vector>

namespace meant::serve {

/// What only the page asks for, under the session's key "meant".
struct PageSettings {
  bool takes_any_voice = false;
  bool has_met_speaker = false;
  /// "awake", "asleep" or "teaching"; or "" for no change.
  std::string mode;
};

/// A change to the session. What is absent stays as it was.
struct RealtimeUpdate {
  std::optional<int> sample_rate;
  /// With the keywords at its end.
  std::optional<std::string> prompt;
  std::vector<std::string> languages;
  std::optional<bool> detects_turns;
  std::optional<double> silence_seconds;
  std::optional<PageSettings> page;
};

struct RealtimeEvent {
  enum class Type { kUpdate, kAppend, kCommit, kClear, kPing, kFaulty };

  /// Never throws: a fault is an event, to be answered in its turn.
  static RealtimeEvent Parse(const std::string& text);

  Type type = Type::kFaulty;
  /// The client's, if it gave one.
  std::string id;
  /// 16-bit samples, which may end in the middle of one.
  std::string audio;
  RealtimeUpdate update;
  std::string fault;
  std::string faulty_field;
};

}  // namespace meant::serve
