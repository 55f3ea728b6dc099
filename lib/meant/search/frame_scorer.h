#pragma once

#include <array>
#include <vector>

#include "meant/gmm/kernels.h"

namespace meant {

/// All that the search knows of acoustics. A scorer belongs to one recording and one thread.
class FrameScorer {
 public:
  virtual ~FrameScorer() = default;
  virtual int num_frames() const = 0;
  virtual int num_pdfs() const = 0;
  /// Writes -log p(frame | pdf) for the kBlockFrames frames of a block; a constant for each frame
  /// may be left out. Frames past the end get any finite cost. Fastest with blocks in order.
  virtual void ScoreBlock(int block, int pdf, float* costs) = 0;
};

/// Asks a scorer only for the pdfs that the search touches, once a block. It keeps two blocks of
/// each, since a step of the search may straddle them.
class FrameCosts {
 public:
  explicit FrameCosts(FrameScorer& scorer)
      : scorer_(scorer), blocks_(std::size_t{2} * scorer.num_pdfs(), -1), costs_(blocks_.size()) {}

  float operator()(unsigned frame, int pdf) {
    const int block = static_cast<int>(frame / kBlockFrames);
    const int slot = 2 * pdf + block % 2;
    if (blocks_[slot] != block) {
      blocks_[slot] = block;
      scorer_.ScoreBlock(block, pdf, costs_[slot].data());
    }
    return costs_[slot][frame % kBlockFrames];
  }

 private:
  FrameScorer& scorer_;
  std::vector<int> blocks_;
  std::vector<std::array<float, kBlockFrames>> costs_;
};

}  // namespace meant
