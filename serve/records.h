// The home's small files of JSON. See docs/formats.md.
#pragma once

#include <map>
#include <optional>
#include <set>
#include <string>

namespace meant::serve {

// Each Load throws InputError for a damaged file, and Refusal for one that a newer meant wrote.

struct Choices {
  static constexpr int kFormatVersion = 1;

  /// Whether confirmed sentences may be kept, once the speaker has said.
  std::optional<bool> keeps_sentences;
  std::set<std::string> skipped_prompts;
  /// The person's; "" until they have given one.
  std::string name;
  /// The code of their language, once they have chosen it or recorded in it.
  std::string language;
  bool learns_when_idle = false;
  bool says_prompts = false;
  /// The page's name for the voice that says their sentences; or "" for the default.
  std::string voice;
  double voice_rate = 1;
  bool says_sure_sentences = false;
  bool waits_for_stop = false;
  bool takes_any_voice = false;

  static Choices Load(const std::string& path);
  void Save(const std::string& path) const;
};

/// What is on the page's Speak.
struct Conversation {
  static constexpr int kFormatVersion = 1;

  /// JSON, which only the page reads; and a name that is new each time that it changes.
  std::string message;
  std::string revision;
  /// How often each sentence has been said aloud or copied.
  std::map<std::string, int> uses;

  static Conversation Load(const std::string& path);
  void Save(const std::string& path) const;
};

/// What the page must still be able to say after a restart.
struct LastLearning {
  static constexpr int kFormatVersion = 1;

  /// Found so at the start, it means that the server was stopped meanwhile.
  bool is_running = false;
  /// Why it failed, if it did.
  std::string fault;
  /// The takes that the learnt profile lacks, by id, and why.
  std::map<std::string, std::string> left_out;
  /// What it was asked to do, so that it can be resumed; and how often that has been.
  std::string models{};
  bool is_afresh = false;
  int resumptions = 0;
  /// Home::MarkOfTakes as it was when the last training that ended well began; and when the speaker
  /// last declined one, by stopping it or going back, or one failed.
  std::string learnt_mark{};
  std::string declined_mark{};
  /// Its adapters were plainly worse than the earlier ones, which stayed.
  bool was_rejected = false;

  static LastLearning Load(const std::string& path);
  void Save(const std::string& path) const;
};

}  // namespace meant::serve
