#pragma once

#include <string>
#include <vector>

#include "meant/base/binary.h"

namespace meant {

/// A back-off n-gram model. Costs are -ln; an ARPA file's -99 is an infinite cost.
struct NgramModel {
  static constexpr int kSentenceStart = 0;
  static constexpr int kSentenceEnd = 1;
  static constexpr int kHighestOrder = 32;

  /// All the n-grams of one order n.
  struct Order {
    /// n indices into `vocabulary` for each n-gram, the oldest word first.
    std::vector<int> words;
    std::vector<float> costs;
    std::vector<float> backoff_costs;
  };

  std::vector<std::string> vocabulary{"<s>", "</s>"};
  /// Unigrams first.
  std::vector<Order> orders;

  void Write(BinaryWriter& out) const;
  static NgramModel Read(BinaryReader& in);
};

}  // namespace meant
