#include "meant/corpus/kaldi_text.h"

#include <fmt/core.h>

#include <iterator>

#include "meant/base/span.h"

namespace meant {

std::string FormatKaldiMatrix(const std::string& id, const Matrix& matrix) {
  std::string text = id + "  [";
  for (int row = 0; row < matrix.rows(); ++row) {
    text += "\n ";
    for (int col = 0; col < matrix.cols(); ++col) {
      fmt::format_to(std::back_inserter(text), " {}", matrix(row, col));
    }
  }
  return text + " ]\n";
}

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
