#pragma once

#include <chrono>
#include <memory>
#include <mutex>
#include <optional>
#include <thread>

#include "meant/base/parallel.h"
#include "recognition.h"

namespace meant::serve {

/// Downloads Whisper and enrols the speaker, in the background. Threads may share one.
class Learner {
 public:
  enum class Stage { kIdle, kDownloading, kLearning, kDone, kCancelled, kFailed };

  struct State {
    Stage stage = Stage::kIdle;
    /// Of this stage.
    double share = 0;
    std::optional<double> seconds_left{};
    /// The recordings that were left out and why; or what went wrong.
    std::vector<std::string> notes{};
  };

  Learner(Home& home, Recognition& recognition) : home_(home), recognition_(recognition) {}
  ~Learner() { Stop(); }

  /// Asks the hub. Throws Error.
  std::int64_t BytesToDownload() const;
  /// Unless it is running. The profile in use changes only when the new one is whole.
  void Start();
  /// Returns once it has stopped.
  void Stop();
  State state() const;

 private:
  using Clock = std::chrono::steady_clock;

  void Run();
  void Download();
  void Learn();
  void Enter(Stage stage);
  void Reach(double share);
  void Note(const std::string& message);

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
