#pragma once

#include <vector>

#include "meant/confusion/correction.h"

namespace meant {

/// How the corrector reached each of its hypotheses. They are numbered as they are made, and the
/// first is the start.
class SearchTrace {
 public:
  static constexpr int kNone = -1;

  struct Step {
    int from;
    Word word;
    /// Of the whole path up to and including this step.
    float score;
    /// Of this step alone, unscaled.
    float acoustic_cost;
    float confusion_cost;
    float grammar_cost;
  };

  /// Without `keep_all`, a hypothesis remembers only its best step.
  explicit SearchTrace(bool keep_all) : keep_all_(keep_all) {}

  int size() const { return Size(best_); }
  bool keeps_all() const { return keep_all_; }
  void AddHypothesis(const Step& step) { best_.push_back({step, kNone}); }
  /// Returns whether this is now the best way to the hypothesis.
  bool AddStep(int hypothesis, const Step& step) {
    Entry& best = best_[hypothesis];
    const bool better = step.score < best.step.score;
    if (keep_all_) {
      others_.push_back({better ? best.step : step, best.next});
      best.next = Size(others_) - 1;
    }
    if (better) best.step = step;
    return better;
  }

  /// The best paths to `end` with distinct words, best first.
  std::vector<Correction> BestPaths(int end, int count, const CorrectionOptions& options) const;

 private:
  struct Entry {
    Step step;
    /// The next of the same hypothesis's steps in `others_`.
    int next;
  };

  bool keep_all_;
  std::vector<Entry> best_;
  std::vector<Entry> others_;
};

}  // namespace meant
