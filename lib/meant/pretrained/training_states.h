#pragma once

#include <chrono>
#include <map>
#include <string>

namespace meant {

/// A file with the states of an enrolment's trainings, so that one which was interrupted can go on.
/// A state's key must stand for all that its training depends on.
class TrainingStates {
 public:
  static constexpr int kFormatVersion = 1;
  using Clock = std::chrono::steady_clock;

  /// With no path, it keeps nothing. A file that cannot be read counts as empty, since it holds
  /// nothing that cannot be learnt again.
  explicit TrainingStates(std::string path = "", Clock::duration period = std::chrono::seconds(15));

  /// "" if there is none.
  std::string Find(const std::string& key);
  /// Whether enough work has been done since the last Keep for it to be worth writing.
  bool is_due() const { return !path_.empty() && Clock::now() - written_ >= period_; }
  /// Writes the file if that is due, without the states that nobody has asked for.
  void Keep(const std::string& key, std::string state);

 private:
  std::string path_;
  Clock::duration period_;
  Clock::time_point written_ = Clock::now();
  std::map<std::string, std::string> states_;
};

}  // namespace meant
