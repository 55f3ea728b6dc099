// Sentences, one a line, as people list them.
#pragma once

#include <string>
#include <vector>

#include "meant/base/reporter.h"

namespace meant {

struct ListedPhrase {
  std::string text;
  /// "file:line".
  std::string origin;
};

/// Without a list's numbers and bullets, or a spreadsheet's heading and other columns. Where that
/// took a guess, or a character is damaged, it says so.
std::vector<ListedPhrase> ReadPhraseList(const std::string& path, Reporter& reporter);

}  // namespace meant
