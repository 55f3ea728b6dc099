#pragma once

#include "meant/acoustic/frame_scorer.h"
#include "meant/acoustic/network.h"

namespace meant {

class NetworkScorer final : public FrameScorer {
 public:
  /// `network` must outlive the scorer; `features` need not.
  NetworkScorer(const PackedNetwork& network, const Matrix& features);

  int num_frames() const override { return num_frames_; }
  int num_pdfs() const override { return network_.network().num_pdfs(); }
  void ScoreBlock(int block, int pdf, float* costs) override;

 private:
  const PackedNetwork& network_;
  int num_frames_;
  Matrix last_hidden_;
  /// The last layer is large, so it is worked out for a few blocks at a time.
  Matrix outputs_;
  int first_step_ = 0;
};

}  // namespace meant
