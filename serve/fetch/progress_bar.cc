#include "progress_bar.h"

#include <fmt/core.h>
#include <sys/ioctl.h>
#include <unistd.h>

#include <cmath>
#include <iostream>
#include <utility>

#include "meant/base/span.h"
#include "settings.h"

namespace meant::fetch {
namespace {

int Columns() {
  constexpr int kDefault = 80;
  winsize size{};
  return ioctl(STDERR_FILENO, TIOCGWINSZ, &size) == 0 && size.ws_col > 0 ? size.ws_col : kDefault;
}

}  // namespace

std::string ProgressLine(std::int64_t done, std::int64_t total, double bytes_per_second,
                         int columns) {
  std::string line =
      fmt::format("{:3}%  {} of {}", 100 * done / total, SizeText(done), SizeText(total));
  if (bytes_per_second >= 1) {
    const auto seconds = std::llround(static_cast<double>(total - done) / bytes_per_second);
    line += fmt::format(", {}/s, {}:{:02} left", SizeText(std::llround(bytes_per_second)),
                        seconds / 60, seconds % 60);
  }
  constexpr int kCells = 20;
  const std::string bar =
      fmt::format("[{:-<{}}] ", std::string(kCells * done / total, '#'), kCells);
  return Size(bar + line) <= columns ? bar + line : line.substr(0, columns);
}

ProgressBar::ProgressBar()
    : terminal_(isatty(STDERR_FILENO) != 0),
      hidden_(IsSwitchedOn("HF_HUB_DISABLE_PROGRESS_BARS")) {}

void ProgressBar::Note(const std::string& message) {
  ClearLine();
  std::cerr << "meant: " + message + '\n';
}

void ProgressBar::Progress(std::int64_t done, std::int64_t total) {
  if (hidden_ || done == total) return ClearLine();
  const Reading now{Clock::now(), done};
  // The first reading, or a leap past bytes that were there already, says nothing of the speed.
  constexpr std::int64_t kLargestStep = 1 << 20;
  const std::int64_t step = done - std::exchange(latest_, done);
  if (!last_ || step < 0 || step > kLargestStep) last_ = now;
  const double seconds = std::chrono::duration<double>(now.time - last_->time).count();
  if (seconds < (terminal_ ? 0.2 : 5)) return;

  constexpr double kMemorySeconds = 3;
  const double weight = bytes_per_second_ == 0 ? 1 : -std::expm1(-seconds / kMemorySeconds);
  bytes_per_second_ +=
      weight * (static_cast<double>(done - last_->done) / seconds - bytes_per_second_);
  last_ = now;
  const std::string line = ProgressLine(done, total, bytes_per_second_, Columns() - 1);
  std::cerr << (terminal_ ? "\r" + line + "\033[K" : "meant: " + line + '\n');
  line_shown_ = terminal_;
}

void ProgressBar::ClearLine() {
  if (line_shown_) std::cerr << "\r\033[K";
  line_shown_ = false;
}

}  // namespace meant::fetch
