#pragma once

#include <algorithm>
#include <memory>
#include <utility>
#include <vector>

#include "meant/search/frame_scorer.h"

namespace meant {

/// A weighted sum of scorers of the same frames and pdfs. It needs at least one.
class BlendedScorer final : public FrameScorer {
 public:
  void Add(float weight, std::unique_ptr<FrameScorer> scorer) {
    parts_.emplace_back(weight, std::move(scorer));
  }

  int num_frames() const override { return parts_[0].second->num_frames(); }
  int num_pdfs() const override { return parts_[0].second->num_pdfs(); }
  void ScoreBlock(int block, int pdf, float* costs) override {
    std::array<float, kBlockFrames> sum{}, part{};
    for (const auto& [weight, scorer] : parts_) {
      scorer->ScoreBlock(block, pdf, part.data());
      for (int i = 0; i < kBlockFrames; ++i) sum[i] += weight * part[i];
    }
    std::copy(sum.begin(), sum.end(), costs);
  }

 private:
  std::vector<std::pair<float, std::unique_ptr<FrameScorer>>> parts_;
};

}  // namespace meant
