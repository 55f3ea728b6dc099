#include "meant/report/web_vtt.h"

#include <fmt/core.h>

#include <cmath>

#include "meant/report/html.h"

namespace meant {
namespace {

std::string Timestamp(double seconds) {
  const long long ms = std::llround(1000 * seconds);
  return fmt::format("{:02}:{:02}:{:02}.{:03}", ms / 3'600'000, ms / 60'000 % 60, ms / 1000 % 60,
                     ms % 1000);
}

}  // namespace

std::string FormatWebVtt(const Cue& cue) {
  // A cue's text is escaped as HTML's is.
  return fmt::format("{} --> {}\n{}\n\n", Timestamp(cue.start_seconds), Timestamp(cue.end_seconds),
                     Html(cue.text).markup());
}

}  // namespace meant
