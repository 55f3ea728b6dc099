#include "meant/language/kaldi_text.h"

#include <fmt/core.h>

#include "meant/base/span.h"
#include "meant/base/text.h"
#include "meant/base/text_reader.h"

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

std::vector<std::string> ReadSymbolTable(const std::string& path) {
  constexpr int kLargestLabel = 10'000'000;
  std::vector<std::string> names;
  for (TextReader in(path); in.Next();) {
    const int label = in.fields().size() == 2 ? ParseInt(in.fields()[1]).value_or(-1) : -1;
    if (label < 0 || label > kLargestLabel) {
      in.Fail(fmt::format("expected a symbol and a number from 0 to {}", kLargestLabel));
    }
    if (label >= Size(names)) names.resize(label + 1);
    if (!names[label].empty()) in.Fail(Quoted(names[label]) + " has the same number");
    names[label] = in.fields()[0];
  }
  return names;
}

}  // namespace meant
