#pragma once

#include <cstdint>
#include <memory>
#include <vector>

#include "meant/search/frame_scorer.h"

namespace meant {

/// Remembers another scorer's costs, so that a second search of a recording needs no more. It asks
/// for several blocks of a pdf together, while that pdf's parameters are in the nearest cache.
class CachedScorer final : public FrameScorer {
 public:
  explicit CachedScorer(std::unique_ptr<FrameScorer> scorer);
  /// Each frame of `halved` stands for two of the `num_frames`.
  CachedScorer(std::unique_ptr<FrameScorer> halved, int num_frames);

  int num_frames() const override { return num_frames_; }
  int num_pdfs() const override { return num_pdfs_; }
  void ScoreBlock(int block, int pdf, float* costs) override;

 private:
  static constexpr int kChunkBlocks = 3;
  static constexpr int kChunkFrames = kChunkBlocks * kBlockFrames;
  using Chunk = std::array<float, kChunkFrames>;

  CachedScorer(int num_frames, int repeats, std::unique_ptr<FrameScorer>& scorer);
  const Chunk& Find(int chunk, int pdf);

  int num_frames_;
  int num_pdfs_;
  int repeats_;
  std::unique_ptr<FrameScorer> scorer_;
  /// By chunk and pdf: an index into `chunks_`, or -1.
  std::vector<int> places_;
  std::vector<Chunk> chunks_;
};

}  // namespace meant
