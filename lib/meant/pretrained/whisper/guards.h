// What the search may not write.
#pragma once

#include <string>
#include <string_view>
#include <vector>

#include "meant/pretrained/tokeniser.h"
#include "meant/pretrained/whisper/config.h"

namespace meant::whisper {

/// The tokens of speech: not the model's suppressed ones, nor special tokens, nor the brackets and
/// notes of sound tags such as "[music]", nor other scripts than the language's own and Latin.
class AllowedTokens {
 public:
  AllowedTokens(const WhisperConfig& config, const Tokeniser& tokeniser, const Locale& locale = {});

  /// The end token is not among them.
  bool Has(int token, bool first) const { return (first ? first_ : later_)[token]; }

 private:
  std::vector<bool> first_;
  std::vector<bool> later_;
};

/// More tokens than anyone says in so long.
int MostTokens(double seconds, const Locale& locale = {});

/// Adds a token's text to the bare words of a sentence: in lower case, with one space for each run
/// of spaces and punctuation.
void AppendBareWords(std::string_view token, std::string& words);

/// The number of bare words, less those that follow the same word as they did before.
int CountFreshWords(std::string_view words);

}  // namespace meant::whisper
