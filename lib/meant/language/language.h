#pragma once

#include <optional>
#include <string>
#include <vector>

#include "meant/base/reporter.h"
#include "meant/language/lexicon.h"
#include "meant/language/ngram.h"

namespace meant {

/// What a speaker says often, line by line as it was typed.
struct BiasingText {
  std::vector<std::string> phrases;
  std::vector<std::string> words;
  /// The sentences that they have confirmed or corrected. These never open a closed grammar.
  std::vector<std::string> confirmed{};
};

/// The words that a speaker may say, and how likely each is.
struct Language {
  /// Over the model's phones. Only the words that are used go into a profile.
  Lexicon lexicon;
  /// Without one, a bigram is made from the enrolment text.
  std::optional<NgramModel> grammar;
  /// Words to make possible, beside those of the grammar or the enrolment text.
  std::vector<std::string> extra_words;
  /// With phrases, the grammar was made from them, and binds only the HMMs.
  BiasingText biasing{};

  /// Keeps an earlier language's words with their numbers and pronunciations, and its grammar
  /// unless there is a new one. New words follow its habit of capitals or small letters.
  void Inherit(const Language& earlier);
  /// Cuts the lexicon down to the words that are possible or `said`, and numbers those anew.
  void KeepWordsInUse(const std::vector<std::vector<Word>*>& said);
  /// Warns if only the words of the enrolment text will be possible.
  void NoteIfNarrow(Reporter& reporter) const;
};

/// The paths that a user gave. Any may be empty.
struct LanguagePaths {
  std::string lexicon;
  std::string lm;
  std::string words;
  std::string phrases{};
  /// The n-gram of the general language, if it has one, for `phrases`.
  std::string general{};
};

/// What to enrol with. `lexicon` is the one of the paths, or the default. `earlier` may be null.
Language ReadLanguage(const LanguagePaths& paths, Lexicon lexicon, const Language* earlier,
                      Reporter& reporter);

/// The lines of a text file that could be pronounced, and their words.
struct Phrases {
  std::vector<std::string> lines;
  std::vector<std::vector<Word>> words;
};

/// The lexicon gains the words that it lacked; with `as_typed`, spelt as in AddAsTyped. That is for
/// a speaker's own phrases, so then a list of more than kMostPhrases is refused.
Phrases ReadPhrases(const std::string& path, Lexicon& lexicon, Reporter& reporter,
                    bool as_typed = false);

}  // namespace meant
