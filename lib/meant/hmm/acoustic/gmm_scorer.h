#pragma once

#include "meant/base/aligned.h"
#include "meant/gmm/gmm.h"
#include "meant/search/frame_scorer.h"

namespace meant {

class GmmScorer final : public FrameScorer {
 public:
  /// `gmms` must outlive the scorer; `features` need not.
  GmmScorer(const PackedGmms& gmms, const Matrix& features);

  int num_frames() const override { return num_frames_; }
  int num_pdfs() const override { return Size(gmms_.firsts) - 1; }
  void ScoreBlock(int block, int pdf, float* costs) override;

 private:
  const PackedGmms& gmms_;
  int num_frames_;
  /// Blocks of [x, x²].
  AlignedVector<float> blocks_;
};

}  // namespace meant
