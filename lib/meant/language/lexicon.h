#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "meant/base/binary.h"
#include "meant/language/locale.h"
#include "meant/language/phone_set.h"

namespace meant {

/// A word's number in its lexicon, which is also its label in a transducer. Words start at 1.
using Word = int;
constexpr Word kNoWord = 0;  // ε

struct Pronunciation {
  /// Never empty, and never ε. May be silence, as for a filler word.
  std::vector<Phone> phones;
  /// -log of its probability relative to the word's likeliest pronunciation.
  float cost = 0;
};

class Lexicon {
 public:
  Lexicon() = default;
  explicit Lexicon(PhoneSet phones, Locale locale = {});
  /// With no words or phones. It only tells how the language's text is read.
  explicit Lexicon(Locale locale) : locale_(locale) {}

  /// With the same phones and language, and no words.
  Lexicon Emptied() const { return Lexicon(phones_, locale_); }

  /// Adds the word if it is new. A pronunciation that it already has keeps the lower cost.
  Word Add(const std::string& spelling, Pronunciation pronunciation);
  /// The word spelt exactly so, or else the first that differs only in letter case.
  std::optional<Word> Find(std::string_view spelling) const;
  void Reserve(int words);

  /// Counts ε.
  int size() const { return static_cast<int>(spellings_.size()); }
  const PhoneSet& phones() const { return phones_; }
  /// Files of lexicons do not tell it, and nor does Write.
  const Locale& locale() const { return locale_; }
  void set_locale(Locale locale) { locale_ = locale; }
  const std::string& Spelling(Word word) const { return spellings_[word]; }
  const std::vector<Pronunciation>& Pronunciations(Word word) const { return entries_[word]; }

  std::vector<std::string> Spellings(const std::vector<Word>& words) const;
  /// In the word's shortest pronunciation.
  int FewestPhones(Word word) const;

  /// Throws Error for a spelling that Find does not find.
  std::vector<Word> Words(const std::vector<std::string>& spellings) const;

  void Write(BinaryWriter& out) const;
  static Lexicon Read(BinaryReader& in);

 private:
  struct Slot {
    std::uint32_t hash = 0;
    Word word = kNoWord;
  };

  /// The slot of the word spelt exactly so, or else the empty one where it would go.
  std::size_t Probe(std::string_view spelling, std::uint32_t hash) const;

  PhoneSet phones_;
  Locale locale_;
  std::vector<std::string> spellings_{"<eps>"};
  std::vector<std::vector<Pronunciation>> entries_{1};
  /// Open addressing by the hash of the case-folded spelling. One flat table serves both kinds of
  /// look-up, and fills much faster than maps of strings. Its size is a power of two.
  std::vector<Slot> slots_{2};
};

/// Those of `words` that Find finds, in the lexicon's order but numbered afresh.
Lexicon Restrict(const Lexicon& lexicon, const std::vector<std::string>& words);

/// The spellings of all words but the fillers, which are only ever silence.
std::vector<std::string> SpokenWords(const Lexicon& lexicon);

}  // namespace meant
