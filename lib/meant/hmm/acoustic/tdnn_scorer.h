#pragma once

#include "meant/nnet/tdnn.h"
#include "meant/search/frame_scorer.h"

namespace meant {

/// Its frames are the network's steps, each of Tdnn::kFramesPerStep rows of features.
class TdnnScorer final : public FrameScorer {
 public:
  /// Runs the whole network. Neither argument need outlive the scorer.
  TdnnScorer(const PackedTdnn& network, const Matrix& features);

  int num_frames() const override { return outputs_.rows(); }
  int num_pdfs() const override { return outputs_.cols(); }
  void ScoreBlock(int block, int pdf, float* costs) override;

 private:
  Matrix outputs_;
};

}  // namespace meant
