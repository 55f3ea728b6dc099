#pragma once

#include <map>
#include <set>
#include <string>
#include <vector>

#include "meant/rescore/general_language.h"

namespace meant {

/// How a speaker's words, and anyone's, sound and are written.
class Vocabulary {
 public:
  /// Only `own` is in the lexicon at first. `general` must outlive it, and have the same phones.
  Vocabulary(Lexicon own, const GeneralLanguage& general);

  /// Adds every word of the general language that can be pronounced.
  void AddGeneralWords();
  /// Adds the words of a line that the speaker typed, and learns its names. Returns the words.
  Sentence AddTyped(const std::string& line);

  const Lexicon& lexicon() const { return lexicon_; }
  const Locale& locale() const { return lexicon_.locale(); }
  /// Whether the speaker typed it with a capital, and it is no everyday word.
  bool IsName(const std::string& word) const;

  /// The words as the lexicon spells them. Sound cannot tell "John" from "Jon", or "cafe" from
  /// "café", so those become what the speaker typed.
  Sentence Spelling(const Sentence& words) const { return Spelling(words, {}); }
  /// The same for a recogniser's sentence, whose capitals may show which words are names.
  Sentence SpellingOf(const Hypothesis& heard) const;
  /// Never empty: a word that cannot be pronounced is silent.
  std::vector<Pronunciation> Sounds(const std::string& word) const;
  /// Of just the words of these sentences; and of those after all of its own.
  Lexicon LexiconOf(const std::vector<Sentence>& sentences) const {
    return Extended(lexicon_.Emptied(), sentences);
  }
  Lexicon LexiconWith(const std::vector<Sentence>& sentences) const {
    return Extended(lexicon_, sentences);
  }
  /// With the capitals that it has inside a sentence.
  std::string Written(const std::string& word) const;
  /// A recogniser's text, with the speaker's names as they typed them.
  std::string WithNames(const std::string& text) const;
  /// The other way: "Sean" for the speaker's "Shaun". A recogniser that scores this judges the
  /// name's sound, and not how rare its spelling is.
  std::string WithCommonestSpelling(const std::string& token) const;

 private:
  /// What the speaker typed for this word, if that is a name or has accents; or null.
  /// Only a word that `may_be_name` is taken for one that sounds the same.
  const std::string* Typed(const std::string& word, bool may_be_name) const;
  /// `names` are those that a recogniser wrote as names, in lower case.
  bool MayBeName(const std::string& word, const std::set<std::string>& names) const;
  std::set<std::string> NamesIn(const std::string& written) const;
  Sentence Spelling(const Sentence& words, const std::set<std::string>& names) const;
  std::string InUsualCase(const std::string& word) const;
  Lexicon Extended(Lexicon lexicon, const std::vector<Sentence>& sentences) const;
  void Add(const std::string& spelling);
  /// The second is for a language of which nothing tells which words are everyday ones.
  void LearnNames(const std::string& line);
  void LearnCapitals(const std::string& line);

  const GeneralLanguage* general_;
  Lexicon lexicon_;
  bool is_lower_case_;
  /// By PlainSpelling.
  std::map<std::string, std::string> typed_;
  std::map<std::vector<Phone>, std::string> names_by_sound_;
  /// The others only began a line, and may have a capital for that alone.
  std::set<std::string> sure_names_;
  /// Those of `typed_` that have a capital, and are no names, as in German.
  std::set<std::string> nouns_;
};

}  // namespace meant
