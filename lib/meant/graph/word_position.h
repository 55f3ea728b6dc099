// Labels that tell a phone's place in its word, for confusions that depend on it.
#pragma once

#include "meant/graph/graph.h"
#include "meant/language/phone_set.h"

namespace meant {

enum class WordPosition { kInside, kFirst, kLast, kAlone };
constexpr int kNumWordPositions = 4;

constexpr WordPosition PositionInWord(int index, int length) {
  return static_cast<WordPosition>((index == 0 ? 1 : 0) + (index == length - 1 ? 2 : 0));
}

/// `num_phones` is PhoneSet::size(). ε, and silence between words, count as inside, so their
/// labels are the plain ones.
constexpr Label MarkPosition(Phone phone, WordPosition position, int num_phones) {
  return phone + static_cast<int>(position) * num_phones;
}
constexpr Phone PhoneOf(Label marked, int num_phones) { return marked % num_phones; }
constexpr WordPosition PositionOf(Label marked, int num_phones) {
  return static_cast<WordPosition>(marked / num_phones);
}

}  // namespace meant
