// What can be said, alone between pauses, to work a dictation. See docs/speaking.md.
#pragma once

#include <memory>
#include <optional>
#include <string>
#include <vector>

#include "meant/companions/commands/command_matcher.h"
#include "meant/session/pipeline.h"

namespace meant {

constexpr const char* kStopListening = "stop listening";
constexpr const char* kStartListening = "start listening";
/// In a home of `meant serve`, the templates of the commands that were taught on its page.
constexpr const char* kTaughtCommandsFile = "commands.templates";

struct VoiceCommand {
  std::string name;
  /// Any of them says it, and the first is the one to show. In "press *", a few words follow.
  /// With none, it works only once it is taught.
  std::vector<std::string> phrases;

  /// Whether that is its name or a phrase, whatever the case, the spaces and the punctuation.
  bool IsCalled(const std::string& words) const;
  /// The same, but its name does not count, since that is in English.
  bool IsSaidAs(const std::string& words) const;
  /// What to show for it.
  const std::string& phrase() const { return phrases.empty() ? name : phrases[0]; }
  /// The punctuation or the line breaks that it stands for, or "".
  std::string mark() const;
  /// From 1, for one that picks an alternative; or else 0.
  int pick() const;
  bool takes_words() const;
  /// Whether it needs the page to show something.
  bool is_for_page() const;
};

/// Those that ship with meant.
std::vector<VoiceCommand> StandardCommands(const Locale& locale = {});

/// Knows a command by its words, or by the speaker's own takes of it. Threads may share one.
class CommandSpotter {
 public:
  struct Spotted {
    const VoiceCommand* command;
    /// Otherwise only the words were heard, which anybody may have said.
    bool is_taught;
  };

  /// Templates whose words call none of the commands only keep others from being taken for them.
  CommandSpotter(std::vector<VoiceCommand> commands, std::optional<CommandTemplates> taught);
  CommandSpotter(const CommandSpotter&) = delete;

  /// `heard` is what the recogniser made of `audio`.
  std::optional<Spotted> Spot(const Audio& audio, const Utterance& heard) const;
  /// For a recogniser to expect.
  std::vector<Sentence> Phrases(const Locale& locale = {}) const;
  /// Null if there is none.
  const VoiceCommand* Called(const std::string& words) const;

 private:
  const VoiceCommand* SaidAs(const std::string& words) const;
  const VoiceCommand* NearestTaught(const Audio& audio, const Utterance& heard) const;

  std::vector<VoiceCommand> commands_;
  std::optional<CommandTemplates> taught_;
  std::optional<CommandMatcher> matcher_;
  int longest_take_frames_ = 0;
};

}  // namespace meant
