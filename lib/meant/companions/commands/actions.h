// Programs that spoken commands run, from the user's own file. See docs/spoken-commands.md.
#pragma once

#include <future>
#include <list>
#include <string>
#include <vector>

#include "meant/base/reporter.h"

namespace meant {

class Actions {
 public:
  struct Action {
    std::string command;
    /// For sh. Nothing that was heard ever goes into it.
    std::string script;
    bool asks = false;
    /// "file:line".
    std::string origin{};
  };
  enum class Outcome { kNone, kRunning, kAsking };

  /// With no path there are none. `reporter` is told of an action that fails, from another thread.
  /// Throws InputError.
  Actions(const std::string& path, Reporter& reporter);

  const std::vector<Action>& all() const { return actions_; }
  /// Null if there is none.
  const Action* For(const std::string& command) const;
  /// Whether an answer is awaited at that time.
  bool IsAsking(double seconds) const;
  /// An action that has asked runs only if the next words are `yes`, or with none its command
  /// again.
  Outcome Hear(const std::string& words, double seconds, const std::string& yes);
  /// Waits for those that are running, and returns whether all have succeeded.
  bool Wait();

 private:
  void Start(const Action& action);

  Reporter& reporter_;
  std::vector<Action> actions_;
  const Action* asked_ = nullptr;
  double asked_seconds_ = 0;
  std::list<std::future<bool>> running_;
  bool has_failed_ = false;
};

}  // namespace meant
