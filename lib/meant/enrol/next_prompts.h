#pragma once

#include <string>
#include <vector>

#include "meant/language/lexicon.h"

namespace meant {

/// Chooses what a person should record next. Threads may share one.
class PromptChooser {
 public:
  /// `dictionary` pronounces the words, and must outlive it.
  explicit PromptChooser(const Lexicon& dictionary) : dictionary_(dictionary) {}

  /// Up to `count` lines that add most to the sounds of those that are `done`, in turn from the
  /// person's own and from the others.
  std::vector<std::string> Choose(const std::vector<std::string>& own,
                                  const std::vector<std::string>& others,
                                  const std::vector<std::string>& done, int count) const;

 private:
  const Lexicon& dictionary_;
};

}  // namespace meant
