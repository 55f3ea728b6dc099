#pragma once

#include <cstdint>
#include <string>

#include "meant/base/error.h"

namespace meant::fetch {

class Cancelled : public Error {
 public:
  Cancelled() : Error("the download was cancelled; the next will go on from where it stopped") {}
};

/// Follows a download, on the thread that runs it. This base class keeps silent and never cancels.
class Watcher {
 public:
  virtual ~Watcher() = default;
  /// One sentence, with no newline.
  virtual void Note(const std::string& /*message*/) {}
  /// In bytes of the whole model, with what was there already.
  virtual void Progress(std::int64_t /*done*/, std::int64_t /*total*/) {}
  /// Asked at least once a second while waiting, for the network or for anything else.
  virtual bool WantsToStop() { return false; }

  /// Throws Cancelled as soon as WantsToStop, and stops too with a CallControl that it runs under.
  void Wait(double seconds);
};

/// "151 MB", "2.5 MB" or "4 kB".
std::string SizeText(std::int64_t bytes);

}  // namespace meant::fetch
