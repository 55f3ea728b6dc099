#pragma once

#include <vector>

#include "meant/language/lexicon.h"

namespace meant {

struct PromptChoice {
  /// Indices of phrases, the most useful first.
  std::vector<int> chosen;
  /// The distinct phones of all the phrases, and how many of them are covered before and after.
  int phones = 0;
  int covered_before = 0;
  int covered_after = 0;
};

/// Greedily picks up to `count` phrases that add the most, for their length, to what `recorded`
/// covers. A sound is a phone or, counting for less, a pair of phones; each is worth half as much
/// every time it is met again. No phrase is picked twice, or if it was recorded.
PromptChoice ChoosePrompts(const std::vector<std::vector<Word>>& phrases,
                           const std::vector<std::vector<Word>>& recorded, const Lexicon& lexicon,
                           int count);

}  // namespace meant
