// Catches what the library says, so that tests can check it.
#pragma once

#include <gmock/gmock.h>

#include <mutex>
#include <string>
#include <vector>

#include "meant/base/error.h"
#include "meant/base/reporter.h"

namespace meant::testing {

/// The message of the Error that `action` throws, or "(no error)".
template <typename Action>
std::string ErrorOf(const Action& action) {
  try {
    action();
  } catch (const Error& error) {
    return error.what();
  }
  return "(no error)";
}

#define EXPECT_ERROR(statement, part) \
  EXPECT_THAT(::meant::testing::ErrorOf([&] { statement; }), ::testing::HasSubstr(part))

class NoteCollector : public Reporter {
 public:
  void Note(const std::string& message) override {
    const std::lock_guard lock(mutex_);
    notes_.push_back(message);
  }
  const std::vector<std::string>& notes() const { return notes_; }

 private:
  std::mutex mutex_;
  std::vector<std::string> notes_;
};

}  // namespace meant::testing
