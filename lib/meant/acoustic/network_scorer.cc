#include "meant/acoustic/network_scorer.h"

#include <algorithm>

#include "meant/features/front_end.h"

namespace meant {
namespace {

constexpr int kBlockSteps = kBlockFrames / Network::kFramesPerStep;
constexpr int kStepsAtOnce = 6 * kBlockSteps;

}  // namespace

NetworkScorer::NetworkScorer(const PackedNetwork& network, const Matrix& features)
    : network_(network), num_frames_(features.rows()) {
  if (features.empty()) return;
  const int context = network.network().context();
  last_hidden_ = PadEdges(features, context, context + Network::kFramesPerStep - 1);
  for (int layer = 0; layer + 1 < Size(network.network().layers); ++layer) {
    last_hidden_ = network.Hidden(layer, last_hidden_).outputs;
  }
}

void NetworkScorer::ScoreBlock(int block, int pdf, float* costs) {
  const int step = block * kBlockSteps;
  if (step < first_step_ || step >= first_step_ + outputs_.rows()) {
    first_step_ = step;
    const int width = last_hidden_.cols();
    const int steps = std::min(kStepsAtOnce, last_hidden_.rows() - step);
    outputs_ = network_.Sums(Size(network_.network().layers) - 1,
                             {last_hidden_.Row(step), steps, width, width});
  }
  for (int i = 0; i < kBlockSteps; ++i) {
    const float cost = -outputs_(std::min(step - first_step_ + i, outputs_.rows() - 1), pdf);
    costs = std::fill_n(costs, Network::kFramesPerStep, cost);
  }
}

}  // namespace meant
