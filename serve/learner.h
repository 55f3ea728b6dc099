#pragma once

#include <chrono>
#include <memory>
#include <mutex>
#include <optional>
#include <thread>

#include "meant/base/parallel.h"
#include "recognition.h"

namespace meant::serve {

/// Downloads the pretrained models and enrols the speaker, in the background. Threads may share
/// one.
class Learner {
 public:
  /// kInterrupted: the last server was stopped while it was at work.
  enum class Stage { kIdle, kDownloading, kLearning, kDone, kCancelled, kFailed, kInterrupted };

  struct State {
    Stage stage = Stage::kIdle;
    /// Why it failed, or what a download is waiting for.
    std::string note{};
    /// Of this stage.
    double share = 0;
    std::optional<double> seconds_left{};
  };

  /// Begins where the last one on this home ended.
  Learner(Home& home, Recognition& recognition);
  ~Learner() { Stop(); }

  /// Asks the hub, until `call` is cancelled. Throws Error.
  std::int64_t BytesToDownload(const std::string& models, const CallControl& call) const;
  /// Roughly, for the takes that there are. Nothing for models of no known set.
  std::optional<double> SecondsToLearn(const std::string& models) const;
  /// Unless it is running. The profile in use changes only when the new one is whole. If that
  /// profile lacks its models and `models` are the same, this only downloads them.
  void Start(const std::string& models);
  /// Returns once it has stopped.
  void Stop();
  State state() const;

 private:
  using Clock = std::chrono::steady_clock;

  void Run(const std::string& models);
  void Download(const std::string& models);
  void Learn(const std::string& models);
  void Enter(Stage stage, const std::string& note = "");
  void Reach(double share);

  Home& home_;
  Recognition& recognition_;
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
