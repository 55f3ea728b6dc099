// Brings the learnt profile up to the takes that are in the home, with training or without, and
// keeps the earlier profiles to go back to.
#pragma once

#include <mutex>
#include <optional>
#include <set>
#include <string>

#include "left_out.h"
#include "meant/base/parallel.h"
#include "recognition.h"

namespace meant::serve {

/// The profile on disk is whole at every moment, and Recognition follows it. Threads may share one,
/// and sentences go on being learnt while one of them trains.
class ProfileKeeper {
 public:
  struct Training {
    std::string models;
    /// Also if a take that the profile was trained on has been deleted.
    bool is_afresh;
    /// On one thread, which gets only the time that no other program wants.
    bool is_in_background;
    /// Gets the share that is done, on any thread.
    std::function<void(double)> on_progress;
  };
  /// How the profile in use stands to the takes.
  struct Standing {
    bool is_trained = false;
    /// Those that no training has considered.
    int new_takes = 0;
    /// The ids of those that it was trained on.
    std::set<std::string> trained_on{};
    /// It was trained on a take that has been deleted.
    bool must_start_afresh = false;
    /// It can tell the speaker from somebody else.
    bool knows_voice = false;
  };

  ProfileKeeper(Home& home, Recognition& recognition) : home_(home), recognition_(recognition) {}

  /// With no training: learns the confirmed takes that are new and the texts that were edited, and
  /// forgets the deleted takes that were never trained on. Throws Error.
  void CatchUp();
  /// Throws Error, or Cancelled.
  void Train(const Training& training, const CallControl& call);
  /// To one of Home::EarlierProfiles, by its file's name. What the speaker has confirmed since is
  /// learnt again at once, and the history stays. Throws Refusal.
  void GoBack(const std::string& name);
  /// Runs a change to the home that may move or delete profiles, and then takes up what is there.
  void Change(const std::function<void()>& change);

  /// The one in use, pointed at this home's takes. None too if it cannot be read.
  std::optional<SpeakerProfile> Current() const;
  Standing standing() const;

 private:
  /// Nothing if there is nothing to do.
  std::optional<SpeakerProfile> CaughtUp(const std::optional<SpeakerProfile>& start,
                                         const std::string& models, LeftOutFinder& finder) const;
  SpeakerProfile Trained(const Training& training, const CallControl& call, LeftOutFinder& finder);
  void Install(const SpeakerProfile& profile, const LeftOutFinder& finder);
  void TakeUp();
  void PurgeOtherProfiles();

  Home& home_;
  Recognition& recognition_;
  /// Held from reading the profile until the next one is in use.
  std::mutex mutex_;
};

}  // namespace meant::serve
