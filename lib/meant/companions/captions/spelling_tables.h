// The rule tables that come with the library, as the text that a user would start from.
#pragma once

#include <array>

namespace meant {

struct SpellingTable {
  const char* name;
  const char* text;
};

extern const std::array<SpellingTable, 2> kSpellingTables;

}  // namespace meant
