// The speaker's recordings, and the bin from which a deleted one can be brought back.
#pragma once

#include <filesystem>
#include <string>
#include <vector>

#include "meant/audio/audio.h"

namespace meant::serve {

struct StoredTake {
  /// The same in the bin as out of it.
  std::string id;
  std::string text;
  AudioSource audio;
  /// The file that holds its text, and perhaps that of other takes.
  std::filesystem::path transcript;
  /// It is in a list of the user's, or behind a link to another folder, so we may not move it.
  bool is_fixed = false;

  /// It is a sentence that the speaker confirmed or corrected, and no prompt.
  bool is_confirmed() const;
  /// As a profile names it.
  std::string file() const;
};

/// The folders may hold other files too, and those are never touched. A kill at any moment loses no
/// take. One thread at a time may change it.
class TakeStore {
 public:
  enum class Place { kRecordings, kBin };

  explicit TakeStore(const std::filesystem::path& home);

  const std::filesystem::path& folder(Place place) const {
    return place == Place::kBin ? bin_ : recordings_;
  }
  /// The oldest first.
  std::vector<StoredTake> List(Place place) const;
  /// In either place, or untyped. Throws Refusal.
  StoredTake Find(const std::string& id) const;

  /// Returns its id. The same sound with the same text is stored once, so a request whose reply was
  /// lost may be made again; that never sends a take to the bin.
  std::string Add(const Audio& audio, const std::string& text, Place place,
                  bool is_confirmed = false);
  /// Throws Refusal.
  void Retype(const std::string& id, const std::string& text);
  /// Unless it is there already. Throws Refusal.
  void Move(const std::string& id, Place to);
  /// For good: every take that is not fixed, and what is left of any that the page recorded.
  void Erase(Place place);

  /// Recordings whose words nobody has typed yet, the oldest first. They have no text, and no bin.
  std::vector<StoredTake> Untyped() const;
  const std::filesystem::path& untyped_folder() const { return untyped_; }
  /// Returns its id. The same sound is stored once.
  std::string AddUntyped(const Audio& audio);

 private:
  std::filesystem::path recordings_;
  std::filesystem::path bin_;
  std::filesystem::path untyped_;
};

}  // namespace meant::serve
