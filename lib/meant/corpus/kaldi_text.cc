#include "meant/corpus/kaldi_text.h"

#include <fmt/core.h>

#include "meant/base/span.h"

namespace meant {

std::vector<std::string> WordSymbols(const Lexicon& lexicon) {
  std::vector<std::string> names(lexicon.size());
  for (Word word = 0; word < lexicon.size(); ++word) names[word] = lexicon.Spelling(word);
  return names;
}

std::string FormatSymbolTable(const std::vector<std::string>& names) {
  std::string text;
  for (int label = 0; label < Size(names); ++label) {
    text += fmt::format("{} {}\n", names[label], label);
  }
  return text;
}

}  // namespace meant
