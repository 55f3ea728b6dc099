#include "meant/hmm/acoustic/gmm_scorer.h"

#include "meant/gmm/kernels.h"

namespace meant {

GmmScorer::GmmScorer(const PackedGmms& gmms, const Matrix& features)
    : gmms_(gmms), num_frames_(features.rows()) {
  const std::size_t dim = features.cols();
  const std::size_t block_size = 2 * dim * kBlockFrames;
  blocks_.resize((num_frames_ + kBlockFrames - 1) / kBlockFrames * block_size);
  for (int t = 0; t < num_frames_; ++t) {
    float* lane = &blocks_[t / kBlockFrames * block_size + t % kBlockFrames];
    const float* frame = features.Row(t);
    for (std::size_t i = 0; i < dim; ++i) {
      lane[i * kBlockFrames] = frame[i];
      lane[(dim + i) * kBlockFrames] = frame[i] * frame[i];
    }
  }
}

void GmmScorer::ScoreBlock(int block, int pdf, float* costs) {
  const int first = gmms_.firsts[pdf];
  const int depth = gmms_.coefficients.cols();
  ScoreMixtureBlock(gmms_.coefficients.Row(first), &gmms_.constants[first],
                    gmms_.firsts[pdf + 1] - first, depth,
                    &blocks_[static_cast<std::size_t>(block) * depth * kBlockFrames], costs);
}

}  // namespace meant
