// From phones to letters, by a table of rules such as "K S = x". See docs/captions.md.
#pragma once

#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "meant/base/reporter.h"
#include "meant/corpus/data_dir.h"
#include "meant/language/lexicon.h"

namespace meant {

struct SpellingRule {
  std::vector<std::string> phones;
  std::string letters;
  /// Whether the phones must be the first of their word, or the last.
  bool begins_word = false;
  bool ends_word = false;
  /// "file:line".
  std::string origin;
};

struct RuleTable {
  /// A built-in table by its name, or else a file. Throws InputError, naming the line.
  static RuleTable Load(const std::string& name_or_path);

  std::string name;
  std::vector<SpellingRule> rules;
};

/// A table, applied to one set of phones.
class Speller {
 public:
  /// Rules that name other phones are left out. Throws InputError unless every phone of speech has
  /// a rule of its own, with no condition.
  Speller(const RuleTable& table, const PhoneSet& phones, Reporter& reporter);
  /// By the first built-in table that covers the phones, or else by the phones' names.
  static Speller For(const PhoneSet& phones, Reporter& reporter);

  /// From left to right, by the rule that takes the most phones; then by the one with the most
  /// conditions; then by the first. `word` has no silence.
  std::string Spell(const std::vector<Phone>& word) const;

 private:
  struct Rule {
    std::vector<Phone> phones;
    SpellingRule written;
  };

  /// In order of precedence.
  std::vector<Rule> rules_;
};

/// For a language that is spelt as it sounds: a lexicon of the transcripts' words, from the table
/// read backwards. The rule with the most letters applies, and then the first. Words that the rules
/// cannot spell are left out.
Lexicon PronounceByRules(const std::vector<Recording>& recordings, const RuleTable& table);

}  // namespace meant
