#pragma once

#include <string>
#include <vector>

namespace meant {

/// A sentence as a pretrained model writes it, and what that thinks of it. A search and a scoring
/// of the same tokens agree.
struct ScoredText {
  /// With capitals, punctuation and digits, and no space at either end.
  std::string text;
  std::vector<int> tokens;
  /// One for each token, and perhaps one more for ending there.
  std::vector<float> token_log_probabilities;
  double log_probability = 0;
};

struct ScoredTexts {
  /// Best first. Each has a word. May be empty.
  std::vector<ScoredText> list;
  /// The model's own probability that nobody spoke, and whether that is its verdict.
  float no_speech = 0;
  bool is_silence = false;
};

struct BeamOptions {
  /// The sentences that are followed at once, and the most that are returned.
  int width = 5;
  /// A sentence is given up when its log probability is this far below the best one's.
  float reach = 8;
};

}  // namespace meant
