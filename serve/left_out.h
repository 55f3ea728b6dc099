#pragma once

#include <map>
#include <mutex>
#include <string>
#include <vector>

#include "meant/profile/profile.h"
#include "take_store.h"

namespace meant::serve {

/// Follows an enrolment, to tell afterwards which takes it did not learn from.
class LeftOutFinder {
 public:
  explicit LeftOutFinder(std::vector<StoredTake> offered) : offered_(std::move(offered)) {}

  /// One of the enrolment's notes, from any thread.
  void Note(const std::string& message);
  /// By id, each with its cause, such as "holds no speech". A copy of another take is not among
  /// them. An enrolment tells only of what is new to it, so the `earlier` causes stand.
  std::map<std::string, std::string> LeftOutOf(
      const Profile& profile, const std::map<std::string, std::string>& earlier) const;

 private:
  const std::vector<StoredTake> offered_;
  std::mutex mutex_;
  /// The first that was said of each take's sound, or else the last of its text.
  std::map<std::string, std::string> of_sound_;
  std::map<std::string, std::string> of_text_;
};

}  // namespace meant::serve
