#include "console.h"

#include <unistd.h>

#include <cmath>
#include <iostream>

#include "meant/base/text.h"

namespace meant::cli {

Console::Console() : terminal_(isatty(STDERR_FILENO) != 0) {}

void Console::Note(const std::string& message) {
  const std::lock_guard lock(mutex_);
  ClearLine();
  std::cerr << "meant: " + message + '\n';
}

void Console::Progress(const std::string& task, int done, int total) {
  const std::lock_guard lock(mutex_);
  if (done == total) return ClearLine();
  if (task != start_.task || done < start_.done) start_ = {task, done, Clock::now()};
  const auto interval = std::chrono::milliseconds(terminal_ ? 250 : 5000);
  if (Clock::now() - last_shown_ < interval) return;
  last_shown_ = Clock::now();
  ClearLine();
  std::cerr << "meant: " + task + ": " + std::to_string(done) + " of " + std::to_string(total) +
                   TimeLeft(done, total) + (terminal_ ? "" : "\n");
  line_shown_ = terminal_;
}

std::string Console::TimeLeft(int done, int total) const {
  constexpr double kEnoughToJudge = 5, kMinute = 60;
  const double spent = std::chrono::duration<double>(Clock::now() - start_.time).count();
  if (spent < kEnoughToJudge || done == start_.done) return "";
  const double left = spent * (total - done) / (done - start_.done);
  if (left < kMinute) return ", under a minute left";
  return ", about " + Counted(std::lround(left / kMinute), "minute") + " left";
}

void Console::ClearLine() {
  if (line_shown_) std::cerr << "\r\033[K";
  line_shown_ = false;
}

}  // namespace meant::cli
