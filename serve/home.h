// The folder in which the page keeps all that it knows of one person. See docs/formats.md.
#pragma once

#include <filesystem>
#include <functional>
#include <mutex>
#include <string>
#include <vector>

#include "meant/companions/commands/command_templates.h"
#include "meant/language/locale.h"
#include "records.h"
#include "take_store.h"

namespace meant::serve {

/// Every change is whole and on disk when it returns, and for the owner's eyes only. Nothing is
/// deleted unasked: a file that cannot be read is set aside, and counts as absent. Threads may
/// share one.
class Home {
 public:
  /// `given_profile` may be "". It is never written: what is learnt on top of it is kept here.
  /// `usual_locale` is for somebody who has neither chosen a language nor recorded.
  Home(const std::string& folder, std::string given_profile, Locale usual_locale = {});

  const std::filesystem::path& folder() const { return folder_; }

  /// That of the recordings, unless a profile says otherwise.
  Locale locale() const;
  /// Whether it is too late to choose another.
  bool HasSpeech() const;

  std::string recordings_folder() const { return takes_.folder(TakeStore::Place::kRecordings); }
  const TakeStore& takes() const { return takes_; }
  std::vector<StoredTake> Takes() const { return takes_.List(TakeStore::Place::kRecordings); }
  /// Returns its id.
  std::string AddTake(const Audio& audio, const std::string& text, TakeStore::Place place,
                      bool is_confirmed = false);
  std::string AddUntyped(const Audio& audio);
  /// Gives a take its words, or other ones. Returns its id, which is new if it had none.
  std::string TypeWords(const std::string& id, const std::string& text);
  /// For good.
  void DeleteUntyped(const std::string& id);
  /// Into the bin. With the last take goes what was learnt. Returns whether that happened.
  bool DeleteTake(const std::string& id);
  /// Out of the bin, with what was learnt if that is there.
  void RestoreTake(const std::string& id);
  void EmptyBin();

  const std::string& given_profile() const { return given_profile_; }
  const std::string& learnt_profile() const { return learnt_profile_; }
  /// The one to listen with, or "".
  std::string ProfileInUse() const;
  /// It changes whenever a take comes, goes or gets another text.
  std::string MarkOfTakes() const;
  /// Whether that has happened since the last training began.
  bool HasNewTakes() const;
  /// Where a training is kept as it goes.
  std::string training_states() const { return folder_ / "training.resume"; }
  void RemoveTrainingStates() const;

  /// The learnt profile takes its place among the earlier ones, of which the last few are kept.
  /// One that is `leaving` them does not count.
  void KeepLearntProfile(const std::filesystem::path& leaving = {});
  /// The newest first.
  std::vector<std::filesystem::path> EarlierProfiles() const;
  /// All that were learnt here, on top of any given profile, and the earlier ones.
  std::vector<std::filesystem::path> Profiles() const { return ProfilesIn(folder_); }

  /// "" if there is no phrase that can be said.
  std::string PhrasesPath(const Locale& locale) const;
  /// As they were typed.
  std::vector<std::string> Phrases() const;
  /// Makes the change from `before` to `after`, and keeps any that was made meanwhile.
  void EditPhrases(const std::vector<std::string>& before, const std::vector<std::string>& after);

  Choices ReadChoices() const;
  void ChangeChoices(const std::function<void(Choices&)>& change);
  Conversation ReadConversation() const;
  /// Nothing is written if `change` throws.
  void ChangeConversation(const std::function<void(Conversation&)>& change);
  std::optional<CommandTemplates> TaughtCommands() const;
  /// As WithCommand.
  void TeachCommand(const std::string& name, const std::vector<Audio>& takes);
  LastLearning ReadLastLearning() const;
  void ChangeLastLearning(const std::function<void(LastLearning&)>& change);

  /// The one that is kept here, or else a new one.
  std::string Token();
  /// Likewise the key by which other programs get this person's profile; and that key only if there
  /// is one already.
  std::string Key();
  std::string KeyIfAny() const;
  /// Whether nothing at all is known of the person.
  bool IsEmpty() const;

  /// Those that were set aside.
  std::vector<std::filesystem::path> DamagedFiles() const;
  /// All that we wrote of the speaker, but for the takes and the bin.
  std::vector<std::filesystem::path> OwnFiles() const;
  /// Those, the takes that are not fixed, the bin, the key and the token.
  void DeleteEverything();

 private:
  /// Before the first recording, so that it stays whatever the server is started with.
  void KeepLocale();
  /// Those that were learnt here, in the home or in the bin.
  std::vector<std::filesystem::path> ProfilesIn(const std::filesystem::path& folder) const;
  void ReadOrSetAside(const char* name, const std::function<void(const std::string&)>& read) const;

  std::filesystem::path folder_;
  TakeStore takes_;
  std::string given_profile_;
  std::string learnt_profile_;
  Locale usual_locale_;
  mutable std::recursive_mutex mutex_;
};

/// Whether a file of that name, directly in a home, is among its OwnFiles.
bool IsOwnFileName(const std::filesystem::path& name);

}  // namespace meant::serve
