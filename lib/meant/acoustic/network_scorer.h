#pragma once

#include "meant/acoustic/frame_scorer.h"
#include "meant/acoustic/network.h"

namespace meant {

/// Its frames are the network's steps, each of Network::kFramesPerStep rows of features.
class NetworkScorer final : public FrameScorer {
 public:
  /// Runs the whole network. Neither argument need outlive the scorer.
  NetworkScorer(const PackedNetwork& network, const Matrix& features);

  int num_frames() const override { return outputs_.rows(); }
  int num_pdfs() const override { return outputs_.cols(); }
  void ScoreBlock(int block, int pdf, float* costs) override;

 private:
  Matrix outputs_;
};

}  // namespace meant
