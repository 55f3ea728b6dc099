// The words in which a sentence differs from its opposite, or from itself with another number.
#pragma once

#include <map>
#include <string>
#include <vector>

namespace meant {

/// Words of any case go in, and words in lower case come out.
class Contrasts {
 public:
  using Words = std::vector<std::string>;
  static constexpr int kFormatVersion = 1;

  /// None.
  Contrasts() = default;
  /// Reads a file like models/english.contrasts. Its prefixes apply to the words of `vocabulary`.
  /// Throws InputError.
  Contrasts(const std::string& path, const Words& vocabulary);

  /// Unless it has some already. Words that are in a class stay there.
  void AddNegations(const Words& words);
  void AddNumbers(const Words& words);

  /// The word and those that contrast with it. The first stands for them all.
  Words ClassOf(const std::string& word) const;
  /// Such as "not", whose opposite is no word at all.
  bool IsNegation(const std::string& word) const;
  /// The same for a sentence and its opposites: the first of each word's class, with no negation,
  /// and with one for a whole number. It is empty only if the sentence is.
  Words Blurred(const Words& sentence) const;
  /// The sentences that are one such word away.
  std::vector<Words> Neighbours(const Words& sentence) const;

 private:
  static constexpr int kNone = -1;

  int Add(const Words& words);
  int AddFree(Words words);
  void AddPrefixed(const Words& prefixes, const Words& vocabulary);
  int Find(const std::string& folded) const;

  std::vector<Words> classes_;
  std::map<std::string, int> class_of_word_;
  int negation_ = kNone;
  int numbers_ = kNone;
};

}  // namespace meant
