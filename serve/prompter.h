#pragma once

#include <mutex>
#include <optional>
#include <string>

#include "home.h"
#include "meant/enrol/next_prompts.h"

namespace meant::serve {

/// Chooses what the page asks the speaker to read. Threads may share one.
class Prompter {
 public:
  explicit Prompter(const Home& home) : home_(home) {}

  /// One that has been neither recorded nor skipped, while there is any.
  std::string Next();

 private:
  const Home& home_;
  /// The dictionary is read only if somebody records.
  std::once_flag is_loaded_;
  std::optional<PromptChooser> chooser_;
  std::vector<std::string> everyday_;
};

}  // namespace meant::serve
