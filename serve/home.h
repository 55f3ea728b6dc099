// The folder in which the page keeps all that it knows of one person. See docs/formats.md.
#pragma once

#include <filesystem>
#include <functional>
#include <mutex>
#include <optional>
#include <set>
#include <string>
#include <vector>

#include "meant/corpus/data_dir.h"

namespace meant::serve {

struct Choices {
  static constexpr int kFormatVersion = 1;

  /// Whether confirmed sentences may be kept, once the speaker has said.
  std::optional<bool> keeps_sentences;
  std::set<std::string> skipped_prompts;
};

/// Every change is whole and on disk when it returns, and for the owner's eyes only. Threads may
/// share one.
class Home {
 public:
  /// `given_profile` may be "". It is never written: what is learnt on top of it is kept here.
  Home(const std::string& folder, std::string given_profile);

  std::string recordings_folder() const { return folder_ / "recordings"; }
  /// The oldest first.
  std::vector<Recording> Takes() const;
  /// Throws Refusal.
  Recording Take(const std::string& id) const;
  /// Returns its id.
  std::string AddTake(const Audio& audio, const std::string& text);
  /// If it is there.
  void DeleteTake(const std::string& id);

  const std::string& given_profile() const { return given_profile_; }
  const std::string& learnt_profile() const { return learnt_profile_; }
  /// The one to listen with, or "".
  std::string ProfileInUse() const;
  /// Whether a take has come or gone since the learnt profile was begun.
  bool HasNewTakes() const;

  /// "" if there are none.
  std::string PhrasesPath() const;
  std::string Phrases() const;
  void SetPhrases(const std::string& text);

  Choices ReadChoices() const;
  void ChangeChoices(const std::function<void(Choices&)>& change);

  /// The one that is kept here, or else a new one.
  std::string Token();

  /// All that is the speaker's, by their paths from folder().
  std::vector<std::string> Files() const;
  const std::filesystem::path& folder() const { return folder_; }
  void DeleteEverything();

 private:
  std::filesystem::path folder_;
  std::string given_profile_;
  std::string learnt_profile_;
  std::mutex mutex_;
};

}  // namespace meant::serve
