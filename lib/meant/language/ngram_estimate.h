#pragma once

#include <map>
#include <string>
#include <vector>

#include "meant/language/ngram.h"

namespace meant {

struct NgramOptions {
  int order = 2;
  /// Words that must be possible even if no sentence has them.
  std::vector<std::string> extra_vocabulary;
  /// Scales the weight that each history gives to the next lower order. 1 is plain Witten-Bell;
  /// more trusts the sentences less. Must be above 0.
  double smoothing = 1;
  /// Longer n-grams that were seen less often are left out, and their share goes to backing off.
  int least_count = 1;
  /// In place of the even distribution: how common each word is in other text, in any unit. These
  /// words are all possible, and any others are as common as the rarest of them.
  std::map<std::string, double> background{};
};

/// An interpolated Witten-Bell model, whose unigrams are in turn interpolated with an even
/// distribution. After any history, every word is possible and the probabilities sum to one.
/// With no sentences it is an even loop over the extra vocabulary.
///
/// The words are taken as they are, but for <s> and </s>, which are ignored. The vocabulary and the
/// n-grams come out sorted. Throws Error if there are no words, or an option is out of range.
NgramModel EstimateNgrams(const std::vector<std::vector<std::string>>& sentences,
                          const NgramOptions& options = {});

}  // namespace meant
