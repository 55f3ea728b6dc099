#include "console.h"

#include <unistd.h>

#include <iostream>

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
  const auto interval = std::chrono::milliseconds(terminal_ ? 250 : 5000);
  if (Clock::now() - last_shown_ < interval) return;
  last_shown_ = Clock::now();
  ClearLine();
  std::cerr << "meant: " + task + ": " + std::to_string(done) + " of " + std::to_string(total) +
                   (terminal_ ? "" : "\n");
  line_shown_ = terminal_;
}

void Console::ClearLine() {
  if (line_shown_) std::cerr << "\r\033[K";
  line_shown_ = false;
}

}  // namespace meant::cli
