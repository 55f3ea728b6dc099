#pragma once

#include <optional>
#include <string>
#include <vector>

#include "meant/speaker/profile.h"

namespace meant {

/// The words that a speaker may say, and how likely each is.
struct Language {
  /// Over the model's phones. Only the words that are used go into a profile.
  Lexicon lexicon;
  /// Without one, a bigram is made from the enrolment text.
  std::optional<NgramModel> grammar;
  /// Words to make possible, beside those of the grammar or the enrolment text.
  std::vector<std::string> extra_words;

  /// Keeps a profile's words and pronunciations, and its grammar unless there is a new one.
  void Inherit(const Profile& profile);
  /// Every word of a text file. Those that the lexicon lacks are pronounced from their spelling.
  void AddWords(const std::string& path, Reporter& reporter);
  void AllowWholeLexicon() { extra_words = SpokenWords(lexicon); }
};

/// The lines of a text file that could be pronounced, and their words.
struct Phrases {
  std::vector<std::string> lines;
  std::vector<std::vector<Word>> words;
};

/// The lexicon gains the words that it lacked.
Phrases ReadPhrases(const std::string& path, Lexicon& lexicon, Reporter& reporter);

}  // namespace meant
