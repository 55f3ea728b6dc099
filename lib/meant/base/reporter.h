#pragma once

#include <atomic>
#include <string>
#include <utility>

namespace meant {

/// How the library tells its caller what is going on. This base class keeps silent.
/// Both methods may be called from any thread.
class Reporter {
 public:
  virtual ~Reporter() = default;
  /// Something that the user should know: one sentence, with no newline.
  virtual void Note(const std::string& /*message*/) {}
  virtual void Progress(const std::string& /*task*/, int /*done*/, int /*total*/) {}
};

/// Counts the finished steps of one task, from any thread.
class ProgressCounter {
 public:
  ProgressCounter(Reporter& reporter, std::string task, int total)
      : reporter_(reporter), task_(std::move(task)), total_(total) {}
  void Step() { reporter_.Progress(task_, ++done_, total_); }

 private:
  Reporter& reporter_;
  std::string task_;
  int total_;
  std::atomic<int> done_{0};
};

}  // namespace meant
