#pragma once

#include <chrono>
#include <memory>
#include <mutex>
#include <optional>
#include <thread>

#include "profile_keeper.h"

namespace meant::serve {

/// Downloads the pretrained models and trains the profile, in the background. Threads may share
/// one.
class Learner {
 public:
  /// kInterrupted: servers were stopped while it was at work, and it cannot go on by itself.
  enum class Stage { kIdle, kDownloading, kLearning, kDone, kCancelled, kFailed, kInterrupted };

  struct State {
    Stage stage = Stage::kIdle;
    /// Why it failed, or what it is waiting for.
    std::string note{};
    /// Of this stage.
    double share = 0;
    std::optional<double> seconds_left{};
  };

  /// Begins where the last one on this home ended. `turn_to_train` is everybody's, since two
  /// trainings at once would need the memory of both.
  Learner(Home& home, Recognition& recognition, ProfileKeeper& keeper,
          std::timed_mutex& turn_to_train);
  ~Learner() { Stop(); }

  /// Asks the hub, until `call` is cancelled. Throws Error.
  std::int64_t BytesToDownload(const std::string& models, const CallControl& call) const;
  /// Roughly, for the takes that it would learn. Nothing for models of no known set.
  std::optional<double> SecondsToLearn(const std::string& models,
                                       const ProfileKeeper::Standing& standing) const;
  /// Unless it is running. The profile in use changes only when the new one is whole. If that
  /// profile lacks its models and `models` are the same, this only downloads them.
  void Start(const std::string& models, bool is_afresh = false, bool is_in_background = false);
  /// Goes on with a training that the last server was stopped in, if there is one.
  void Resume();
  /// In the background, if the speaker has chosen so and there is enough that is new.
  void StartIfDue();
  /// Returns once it has stopped.
  void Stop();
  State state() const;
  bool is_running() const;

 private:
  using Clock = std::chrono::steady_clock;

  void Run(const ProfileKeeper::Training& training);
  void Download(const std::string& models);
  void Learn(const ProfileKeeper::Training& training);
  void Enter(Stage stage, const std::string& note = "");
  void Reach(double share);

  Home& home_;
  Recognition& recognition_;
  ProfileKeeper& keeper_;
  std::timed_mutex& turn_to_train_;
  /// Held while starting and stopping.
  std::mutex control_mutex_;
  std::unique_ptr<CallControl> call_;
  std::thread thread_;
  mutable std::mutex state_mutex_;
  State state_;
  /// When this stage began, and how much of it had been done before.
  Clock::time_point began_;
  std::optional<double> first_share_;
};

}  // namespace meant::serve
