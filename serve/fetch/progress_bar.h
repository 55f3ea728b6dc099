#pragma once

#include <chrono>
#include <cstdint>
#include <optional>
#include <string>

#include "watcher.h"

namespace meant::fetch {

/// Such as "[#####---------------]  25%  241 MB of 970 MB, 12 MB/s, 1:01 left", within `columns`.
/// A speed of 0 is not known yet.
std::string ProgressLine(std::int64_t done, std::int64_t total, double bytes_per_second,
                         int columns);

/// Reports on standard error: one changing line on a terminal, and an occasional line in a log.
class ProgressBar final : public Watcher {
 public:
  ProgressBar();
  ~ProgressBar() override { ClearLine(); }

  void Note(const std::string& message) override;
  void Progress(std::int64_t done, std::int64_t total) override;

 private:
  using Clock = std::chrono::steady_clock;
  struct Reading {
    Clock::time_point time;
    std::int64_t done;
  };

  void ClearLine();

  bool terminal_;
  bool hidden_;
  bool line_shown_ = false;
  std::int64_t latest_ = 0;
  /// Where the speed is next measured from.
  std::optional<Reading> last_;
  double bytes_per_second_ = 0;
};

}  // namespace meant::fetch
