#pragma once

#include <functional>
#include <vector>

#include "meant/base/span.h"

namespace meant {

/// One column of an alignment: an index into each sequence, or a gap in one of them.
struct Edit {
  static constexpr int kGap = -1;
  int reference;
  int hypothesis;

  bool is_insertion() const { return reference == kGap; }
  bool is_deletion() const { return hypothesis == kGap; }
};

struct EditCosts {
  /// Of pairing two items, given by their indices. May be negative.
  std::function<double(int reference, int hypothesis)> pair;
  double insertion;
  double deletion;
};

/// The cheapest alignment of two sequences, from left to right. Ties are broken as sclite breaks
/// them: from the end backwards, a pair before an insertion before a deletion.
/// Time, and bytes of memory, are the product of the lengths.
std::vector<Edit> AlignSequences(int reference_length, int hypothesis_length,
                                 const EditCosts& costs);

/// With sclite's costs: 3 for an insertion or deletion, 4 for a substitution.
template <typename Item>
std::vector<Edit> AlignWords(const std::vector<Item>& reference,
                             const std::vector<Item>& hypothesis) {
  constexpr double kGapCost = 3;
  constexpr double kSubstitutionCost = 4;
  const auto pair = [&](int i, int j) {
    return reference[i] == hypothesis[j] ? 0 : kSubstitutionCost;
  };
  return AlignSequences(Size(reference), Size(hypothesis), {pair, kGapCost, kGapCost});
}

/// For each of `words`, whether the other sentence has it in the same place.
template <typename Item>
std::vector<bool> SharedWords(const std::vector<Item>& words, const std::vector<Item>& other) {
  std::vector<bool> shared(words.size());
  for (const Edit& edit : AlignWords(words, other)) {
    if (!edit.is_insertion() && !edit.is_deletion())
      shared[edit.reference] = words[edit.reference] == other[edit.hypothesis];
  }
  return shared;
}

}  // namespace meant
