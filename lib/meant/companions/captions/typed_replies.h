#pragma once

#include <atomic>
#include <functional>
#include <future>
#include <string>

#include "meant/base/files.h"

namespace meant {

/// Watches a terminal, pipe or file on a thread of its own, and hands over each line that is not
/// blank as soon as it is complete.
class TypedReplies {
 public:
  using Callback = std::function<void(const std::string& line)>;

  /// Throws InputError if `path` cannot be opened. A named pipe need not have a writer yet.
  TypedReplies(const std::string& path, Callback callback);
  ~TypedReplies() { stopping_ = true; }

  /// Waits for the end of the input. Throws what reading or the callback threw.
  void Finish() { watcher_.get(); }
  /// The same, but waits only for the lines that have been typed already.
  void Stop() {
    stopping_ = true;
    Finish();
  }

 private:
  void Watch(const std::string& path, const Callback& callback) const;

  Descriptor file_;
  std::atomic<bool> stopping_{false};
  /// Last, so that its thread ends before the others go.
  std::future<void> watcher_;
};

}  // namespace meant
