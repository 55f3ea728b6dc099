#pragma once

#include <string>
#include <vector>

namespace meant::whisper {

/// A sentence, and what Whisper thinks of it. The probabilities are the network's own, over all
/// its tokens, so a search and a scoring of the same tokens agree.
struct ScoredText {
  /// As Whisper writes, with capitals, punctuation and digits, and no space at either end.
  std::string text;
  std::vector<int> tokens;
  /// One for each token, and one more for ending there.
  std::vector<float> token_log_probabilities;
  /// Their sum.
  double log_probability = 0;

  double MeanLogProbability() const {
    return log_probability / static_cast<double>(tokens.size() + 1);
  }
};

struct ScoredTexts {
  /// Best first. No two differ only in capitals or punctuation, and each has a word. May be empty.
  std::vector<ScoredText> list;
  /// Whisper's own probability that nobody spoke. Turbo's is always near zero.
  float no_speech = 0;
};

struct BeamOptions {
  /// The sentences that are followed at once, and the most that are returned.
  int width = 5;
  /// A sentence is given up when its log probability is this far below the best finished one's.
  float reach = 8;
};

}  // namespace meant::whisper
