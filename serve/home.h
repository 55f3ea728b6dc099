// The folder in which the page keeps all that it knows of one person. See docs/formats.md.
#pragma once

#include <filesystem>
#include <functional>
#include <mutex>
#include <string>
#include <vector>

#include "home_lock.h"
#include "records.h"
#include "take_store.h"

namespace meant::serve {

/// Every change is whole and on disk when it returns, and for the owner's eyes only. Nothing is
/// deleted unasked: a file that cannot be read is set aside, and counts as absent. Threads may
/// share one.
class Home {
 public:
  /// `given_profile` may be "". It is never written: what is learnt on top of it is kept here.
  /// Throws Error if another server has the folder.
  Home(const std::string& folder, std::string given_profile);

  const std::filesystem::path& folder() const { return folder_; }
  /// Where this server is, for a second one to say.
  void SetAddress(const std::string& address) { lock_.SetAddress(address); }

  std::string recordings_folder() const { return takes_.folder(TakeStore::Place::kRecordings); }
  const TakeStore& takes() const { return takes_; }
  std::vector<StoredTake> Takes() const { return takes_.List(TakeStore::Place::kRecordings); }
  /// Returns its id.
  std::string AddTake(const Audio& audio, const std::string& text, TakeStore::Place place);
  /// Into the bin. With the last take goes what was learnt. Returns whether that happened.
  bool DeleteTake(const std::string& id);
  /// Out of the bin, with what was learnt if that is there. Returns whether it was.
  bool RestoreTake(const std::string& id);
  void EmptyBin();

  const std::string& given_profile() const { return given_profile_; }
  const std::string& learnt_profile() const { return learnt_profile_; }
  /// The one to listen with, or "".
  std::string ProfileInUse() const;
  /// Whether a take has come or gone since the learnt profile was begun.
  bool HasNewTakes() const;

  /// "" if there is no phrase that can be said.
  std::string PhrasesPath() const;
  /// As they were typed.
  std::vector<std::string> Phrases() const;
  /// Makes the change from `before` to `after`, and keeps any that was made meanwhile.
  void EditPhrases(const std::vector<std::string>& before, const std::vector<std::string>& after);

  Choices ReadChoices() const;
  void ChangeChoices(const std::function<void(Choices&)>& change);
  LastLearning ReadLastLearning() const;
  void ChangeLastLearning(const std::function<void(LastLearning&)>& change);

  /// The one that is kept here, or else a new one.
  std::string Token();

  /// Those that were set aside.
  std::vector<std::filesystem::path> DamagedFiles() const;
  /// All that we wrote of the speaker, but for the takes and the bin.
  std::vector<std::filesystem::path> OwnFiles() const;
  /// Those, the takes that are not fixed, the bin and the token.
  void DeleteEverything();

 private:
  /// Those that were learnt here, in the home or in the bin.
  std::vector<std::filesystem::path> ProfilesIn(const std::filesystem::path& folder) const;
  void ReadOrSetAside(const char* name, const std::function<void(const std::string&)>& read) const;

  std::filesystem::path folder_;
  HomeLock lock_;
  TakeStore takes_;
  std::string given_profile_;
  std::string learnt_profile_;
  mutable std::recursive_mutex mutex_;
};

}  // namespace meant::serve
