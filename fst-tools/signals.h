// How `meant dictate` tells its state to someone who is looking at another window.
#pragma once

#include <string>
#include <vector>

#include "meant/base/reporter.h"

namespace meant::cli {

/// Each is a tone, a line on standard error and, if wanted, a notification.
class Signals {
 public:
  Signals(Reporter& reporter, bool has_tones, bool notifies)
      : reporter_(reporter), has_tones_(has_tones), notifies_(notifies) {}

  void Listening() { Give({660, 990}, "listening"); }
  void Waiting(const std::string& for_what) { Give({990, 660}, "not listening; " + for_what); }
  /// `words` are the speaker's, so they are shown on a terminal, but go into no log.
  void Unsure(const std::string& message, const std::string& words = "") {
    Give({330, 330}, message, words);
  }
  void Asking(const std::string& question) { Give({660, 660, 990}, question); }

 private:
  void Give(const std::vector<double>& tones_hz, const std::string& message,
            const std::string& words = "");

  Reporter& reporter_;
  bool has_tones_;
  bool notifies_;
};

}  // namespace meant::cli
