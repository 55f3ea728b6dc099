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
  /// In either place. Throws Refusal.
  StoredTake Find(const std::string& id) const;

  /// Returns its id. The same sound with the same text is stored once, so a request whose reply was
  /// lost may be made again; that never sends a take to the bin.
  std::string Add(const Audio& audio, const std::string& text, Place place);
  /// Unless it is there already. Throws Refusal.
  void Move(const std::string& id, Place to);
  /// For good: every take that is not fixed, and what is left of any that the page recorded.
  void Erase(Place place);

 private:
  std::filesystem::path recordings_;
  std::filesystem::path bin_;
};

}  // namespace meant::serve
