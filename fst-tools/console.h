#pragma once

#include <chrono>
#include <mutex>
#include <string>

#include "meant/base/reporter.h"

namespace meant::cli {

/// Reports on standard error. Progress is one changing line on a terminal, and an occasional line
/// in a log. Work that ends quickly shows none.
class Console final : public Reporter {
 public:
  Console();
  ~Console() override { ClearLine(); }

  void Note(const std::string& message) override;
  void Progress(const std::string& task, int done, int total) override;

 private:
  using Clock = std::chrono::steady_clock;

  /// When a task was first heard of, and how far it had come.
  struct Start {
    std::string task;
    int done = 0;
    Clock::time_point time;
  };

  void ClearLine();
  std::string TimeLeft(int done, int total) const;

  std::mutex mutex_;
  Start start_;
  bool terminal_;
  bool line_shown_ = false;
  Clock::time_point last_shown_ = Clock::now();
};

}  // namespace meant::cli
