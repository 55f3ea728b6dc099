#include "watcher.h"

#include <algorithm>
#include <chrono>
#include <thread>

#include "meant/base/parallel.h"

namespace meant::fetch {

void Watcher::Wait(double seconds) {
  constexpr double kStep = 0.1;
  for (; !WantsToStop(); seconds -= kStep) {
    ThrowIfCancelled();
    if (seconds <= 0) return;
    std::this_thread::sleep_for(std::chrono::duration<double>(std::min(seconds, kStep)));
  }
  throw Cancelled();
}

std::string SizeText(std::int64_t bytes) {
  if (bytes < 1'000'000) return std::to_string((bytes + 999) / 1000) + " kB";
  const std::string tenths = bytes < 10'000'000 ? "." + std::to_string(bytes / 100'000 % 10) : "";
  return std::to_string(bytes / 1'000'000) + tenths + " MB";
}

}  // namespace meant::fetch
