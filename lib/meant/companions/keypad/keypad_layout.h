// Which sounds press which key. The first sound picks a row and the second a column. Where there
// are more keys than cells, rare keys share a cell, and further sounds pick among them.
#pragma once

#include <string>
#include <vector>

#include "meant/companions/keypad/keypad_language.h"

namespace meant {

/// Sounds, numbered from 0.
using Code = std::vector<int>;

struct Layout {
  static constexpr int kLongestCode = 128;

  /// A key that was pressed by the sounds from `begin` up to `end`.
  struct Press {
    int key;
    int begin;
    int end;
  };

  int num_sounds = 0;
  std::u32string keys;
  /// For each key. None is shorter than two sounds, and none starts another.
  std::vector<Code> codes;

  /// Letter case is ignored. Throws InputError for a character that has no key.
  std::vector<int> Spell(const std::string& text) const;
  /// Sounds that lead to an empty cell press nothing, and nor does an unfinished code.
  std::vector<Press> Presses(const std::vector<int>& sounds) const;
  /// What the presses leave standing, once each delete has taken back a key.
  std::string Text(const std::vector<int>& sounds) const;

  void Write(BinaryWriter& out) const;
  static Layout Read(BinaryReader& in);
};

/// The fewest sounds for an average key, by Huffman's method. Keys whose codes are equally long
/// stand in their order.
Layout OrderedLayout(int num_sounds, const std::u32string& keys,
                     const std::vector<double>& frequencies);

double SoundsPerKey(const Layout& layout, const std::vector<double>& frequencies);

/// Lowers, by simulated annealing, the expected harm for each key typed of one sound being taken
/// for another. `slips` holds P(taken | intended). A wrong character counts 1, and more if it makes
/// another word; a slip to or from delete counts 2; one that changes a code's length, so that the
/// next keys are misread, 3. Every key keeps the length of its code.
Layout PlaceKeys(const Layout& layout, const KeyStatistics& statistics, const DoubleMatrix& slips);

}  // namespace meant
