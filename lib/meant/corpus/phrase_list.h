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

/// A line is a phrase, less a bullet or a mark such as "1." or "1)". Only a .csv or .tsv file is a
/// table, of which one column is read. It says where that took a guess, or a character is damaged.
std::vector<ListedPhrase> ReadPhraseList(const std::string& path, Reporter& reporter);

}  // namespace meant
