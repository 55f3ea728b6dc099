// What the installed headers share. docs/install.md tells how to build against them.
//
// Any function may throw a std::runtime_error, whose message names the file, the line and the cause
// and is fit to show to a user. None prints or exits. Text is UTF-8. But for Enrolment and Session,
// objects never change once they are made, so they are cheap to copy and threads may share them.
//
// Structs gain members only at their ends.
#pragma once

#include <functional>
#include <stdexcept>
#include <string>

namespace meant {
inline namespace v1 {

/// Such as "1.2.3".
std::string LibraryVersion();

/// Limits meant's threads, and all else in the process that uses oneTBB. Zero, the default, means
/// all cores. No result depends on it. Call it while no other call is running. To limit one call
/// alone, set `threads` in its settings.
void LimitThreads(int count);

/// What a call throws once it has been cancelled.
class Cancelled : public std::runtime_error {
 public:
  Cancelled() : std::runtime_error("cancelled") {}
};

/// Hears what a call is doing. Either function may be empty. They are called from any thread, but
/// one at a time, and never after the call has returned.
struct Listener {
  /// Something that the user should know, such as a recording that was left out.
  std::function<void(const std::string& message)> on_note;
  std::function<void(const std::string& task, int done, int total)> on_progress;
};

}  // namespace v1
}  // namespace meant
