// What a keypad's user is expected to type.
#pragma once

#include <string>
#include <vector>

#include "meant/base/matrix.h"
#include "meant/base/reporter.h"
#include "meant/language/ngram.h"

namespace meant {

// A key is the character that it types, in upper case.
constexpr char32_t kSpaceKey = U' ';
constexpr char32_t kDeleteKey = U'\b';
constexpr int kMostKeys = 128;

using Sentences = std::vector<std::vector<std::string>>;

/// The words of each line, as CleanWords gives them. Throws InputError if there are none.
Sentences ReadOwnSentences(const std::string& path, Reporter& reporter);

/// The unigrams and bigrams of `general`, in upper case, mixed evenly with a bigram of the
/// speaker's `own` sentences if there are any. Markers such as <unk> and [noise] are left out.
/// Throws InputError if no word is left.
NgramModel KeypadWords(const NgramModel& general, const Sentences& own);

/// The letters of the words, all of A to Z if any is among them, then space, delete, . , ? ' and
/// the digits. Past kMostKeys, the rarest letters get no key.
std::u32string KeysFor(const NgramModel& words);

struct KeyStatistics {
  /// A word model has no punctuation, digits or mistakes, so those keys get fixed small shares.
  KeyStatistics(const std::u32string& keys, const NgramModel& words);

  /// Sums to one.
  std::vector<double> frequencies;
  /// P(a key, the next key). Has no zero.
  DoubleMatrix pairs;
  /// How often, for each key typed, the column's key in place of the row's makes a word that is no
  /// less likely, and so cannot be corrected.
  DoubleMatrix ambiguities;
};

/// Whether every character of the word has a key.
bool CanType(const std::u32string& keys, const std::u32string& word);

}  // namespace meant
