// Speech has no gaps between its words, and text without them is hard to read. With no vocabulary,
// they are guessed from how words tend to begin, go on and end.
#pragma once

#include <array>
#include <map>
#include <vector>

#include "meant/base/binary.h"
#include "meant/language/lexicon.h"
#include "meant/language/ngram.h"

namespace meant {

/// A Witten-Bell trigram of the phones inside words. Any string of phones is a possible word.
class WordBreaks {
 public:
  /// Oldest first. ε is the edge of the word.
  using History = std::array<Phone, 2>;

  WordBreaks() = default;
  /// From the first pronunciation of each word, as often as the unigrams of `grammar` say.
  WordBreaks(const Lexicon& lexicon, const NgramModel& grammar);

  /// Counts a word `weight` times. Silence in it is ignored.
  void Add(const std::vector<Phone>& word, float weight);
  /// -log P(next | history), where ε ends the word.
  double Cost(const History& history, Phone next) const;
  /// The lengths of the likeliest words that make up `phones`, none over 20. Linear in the phones.
  std::vector<int> Split(const std::vector<Phone>& phones) const;

  void Write(BinaryWriter& out) const;
  static WordBreaks Read(BinaryReader& in, int num_phones);

 private:
  struct Followers {
    std::map<Phone, float> counts;
    float total = 0;
  };

  void Count(const History& history, Phone next, float weight);

  /// Holds the shorter histories too.
  std::map<History, Followers> followers_;
};

}  // namespace meant
