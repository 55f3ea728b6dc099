// Triphones scored as monophones: each state of a phone in whichever context fits the frame best.
// An atypical speaker does not run sounds together as the training speakers did, so the right phone
// is often in the wrong context; and a search without context is many times smaller.
#pragma once

#include <vector>

#include "meant/graph/hmm_set.h"
#include "meant/search/frame_scorer.h"

namespace meant {

struct ContextFreeHmms {
  explicit ContextFreeHmms(const HmmSet& tied);

  /// One pdf for each root of the tree, with the mean duration of the root's leaves.
  HmmSet monophones;
  std::vector<int> root_of_leaf;
  std::vector<std::vector<int>> leaves_of_root;
};

/// Scores the monophones, given a scorer of the tied states. It remembers every score, so a second
/// search costs none. Both arguments must outlive it.
class ContextFreeScorer final : public FrameScorer {
 public:
  ContextFreeScorer(FrameScorer& tied, const ContextFreeHmms& hmms);

  int num_frames() const override { return tied_.num_frames(); }
  int num_pdfs() const override { return Size(hmms_.leaves_of_root); }
  void ScoreBlock(int block, int pdf, float* costs) override;

 private:
  friend class PartContextScorer;
  struct Block {
    bool known = false;
    std::array<float, kBlockFrames> costs{};
  };

  FrameScorer& tied_;
  const ContextFreeHmms& hmms_;
  std::vector<Block> blocks_;
};

/// Scores the tied states, with `context_share` of their own cost and the rest of their
/// monophone's.
class PartContextScorer final : public FrameScorer {
 public:
  PartContextScorer(ContextFreeScorer& free, float context_share)
      : free_(free), share_(context_share) {}

  int num_frames() const override { return free_.num_frames(); }
  int num_pdfs() const override { return free_.tied_.num_pdfs(); }
  void ScoreBlock(int block, int pdf, float* costs) override;

 private:
  ContextFreeScorer& free_;
  float share_;
};

}  // namespace meant
