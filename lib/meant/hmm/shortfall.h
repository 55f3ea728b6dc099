#pragma once

#include <algorithm>
#include <vector>

#include "meant/base/matrix.h"
#include "meant/search/alignment.h"
#include "meant/search/frame_scorer.h"

namespace meant {

/// For each frame, the least cost of any state.
std::vector<float> BestCosts(FrameScorer& scorer);

/// By how much each frame's state costs more than the best of all states: how badly some words fit,
/// whatever the sound is like.
class Shortfall {
 public:
  /// Frames that `states` does not reach fit very badly. Those of silence fit well if they are
  /// faint in `cepstra`, since the background is nobody's words.
  Shortfall(const Alignment& states, const HmmSet& hmms, const Matrix& cepstra,
            FrameScorer& scorer);

  int frames() const { return Size(sums_) - 1; }
  float Mean(int begin, int end) const {
    return (sums_[end] - sums_[begin]) / static_cast<float>(std::max(end - begin, 1));
  }
  /// The mean of the worst stretch of so many frames.
  float Worst(int length) const;

 private:
  std::vector<float> sums_{0};
};

}  // namespace meant
