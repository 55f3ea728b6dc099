// From the frame posteriors of a CTC model to the strings of tokens that they allow.
#pragma once

#include <string>
#include <vector>

#include "meant/base/matrix.h"
#include "meant/import/output.h"

namespace meant {

/// Whether the tokens are letters or pieces of words, and not phones.
bool TokensSpellWords(const Symbols& tokens);

class CtcPosteriors {
 public:
  /// `matrix` holds probabilities, their logarithms or logits, with a row for each frame or else a
  /// column. The blank is told by its name, or is left out of the list. Throws InputError about
  /// `where` if the matrix does not fit the tokens, or holds NaN.
  CtcPosteriors(const Matrix& matrix, const Symbols& tokens, const std::string& where);

  /// The paths through each frame's likely tokens, with repeats merged and blanks removed. An arc's
  /// phone is a label for Name, and its acoustic cost is -ln P.
  Lattice Tokens() const;
  const std::string& Name(int label) const { return names_[label - 1]; }

  /// The likeliest few strings of tokens, joined into words.
  std::vector<ImportedHypothesis> Sentences() const;

 private:
  struct Hypothesis {
    int token;
    double cost;
  };

  static std::vector<Hypothesis> Likeliest(const std::vector<double>& log_scores);

  std::vector<std::string> names_;
  int blank_ = 0;
  bool is_word_piece_ = false;
  std::vector<std::vector<Hypothesis>> frames_;
};

}  // namespace meant
