#pragma once

#include "meant/base/span.h"
#include "meant/base/text.h"
#include "meant/language/lexicon.h"

namespace meant::testing {

/// From lines such as "AT AE T", over six phones.
inline Lexicon LexiconOf(const std::vector<std::string>& lines) {
  Lexicon lexicon(PhoneSet({"AE", "IY", "K", "P", "S", "T"}));
  for (const std::string& line : lines) {
    const std::vector<std::string> fields = SplitWords(line);
    Pronunciation way;
    for (int i = 1; i < Size(fields); ++i) way.phones.push_back(*lexicon.phones().Find(fields[i]));
    lexicon.Add(fields[0], way);
  }
  return lexicon;
}

}  // namespace meant::testing
