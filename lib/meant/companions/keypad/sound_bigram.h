// A bigram over a keypad's sounds, and the search that applies it (Mathias, 2002).
#pragma once

#include <vector>

#include "meant/companions/keypad/keypad_layout.h"

namespace meant {

/// Costs are -ln P.
struct SoundBigram {
  std::vector<float> first_costs;
  /// A row for the sound before, and a column for the sound after.
  Matrix costs;

  /// Every sound is as likely as any other.
  static SoundBigram Even(int num_sounds);
  /// Of the sounds that it takes to type the language on the layout.
  static SoundBigram OfTyping(const Layout& layout, const KeyStatistics& statistics);

  /// The cheapest string of sounds, by Viterbi, given what each sound costs at each take.
  std::vector<int> BestSounds(const std::vector<std::vector<float>>& takes) const;
};

}  // namespace meant
