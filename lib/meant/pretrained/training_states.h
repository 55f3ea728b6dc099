#pragma once

#include <chrono>
#include <functional>
#include <string>

#include "meant/base/binary.h"

namespace meant {

/// A folder with the states of an enrolment's trainings, so that one which was interrupted can go
/// on. A state's key is a SHA-256 of all that its training depends on.
class TrainingStates {
 public:
  static constexpr int kFormatVersion = 1;
  using Clock = std::chrono::steady_clock;

  /// With no folder, it keeps nothing.
  explicit TrainingStates(std::string folder = "",
                          Clock::duration period = std::chrono::seconds(15));

  /// Unless there is none. A damaged one counts as none, since it can be learnt again.
  void Read(const std::string& key, const std::function<void(BinaryReader&)>& read) const;
  /// Unless too little work has been done for that to be worth while: since the last one was
  /// written or, for a training's last state, in all.
  void Keep(const std::string& key, bool is_last, const std::function<void(BinaryWriter&)>& write);
  /// All of them, and the folder if it holds nothing else.
  void Remove() const;

 private:
  std::string folder_;
  Clock::duration period_;
  Clock::time_point begun_ = Clock::now(), written_ = begun_;
};

}  // namespace meant
