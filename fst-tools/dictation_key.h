// The key of `meant dictate`. Only the desktop can see a key in every window, so the user binds one
// to `meant dictate --toggle`, which tells the dictation that is running through a named pipe.
#pragma once

#include <chrono>

#include "meant/base/files.h"

namespace meant::cli {

class DictationKey {
 public:
  /// Throws Error if another dictation is running, which would type everything twice.
  DictationKey();

  /// Since the last call of either.
  bool WasPressed() { return Pressed(0); }
  void Await();

  /// From the other process. Throws Error if no dictation is running.
  static void Press();

 private:
  bool Pressed(int timeout_ms);

  Descriptor pipe_;
  std::chrono::steady_clock::time_point last_press_;
};

}  // namespace meant::cli
