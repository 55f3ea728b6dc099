#include "meant/hmm/acoustic/tdnn_scorer.h"

#include <algorithm>

#include "meant/features/front_end.h"

namespace meant {

TdnnScorer::TdnnScorer(const PackedTdnn& network, const Matrix& features)
    : outputs_(0, network.network().num_pdfs()) {
  if (features.empty()) return;
  const int context = network.network().context();
  outputs_ = network.Forward(PadEdges(features, context, context + Tdnn::kFramesPerStep - 1));
}

void TdnnScorer::ScoreBlock(int block, int pdf, float* costs) {
  const int first = block * kBlockFrames;
  const int count = std::min(kBlockFrames, outputs_.rows() - first);
  for (int i = 0; i < count; ++i) costs[i] = -outputs_(first + i, pdf);
  std::fill(costs + count, costs + kBlockFrames, 0.0F);
}

}  // namespace meant
