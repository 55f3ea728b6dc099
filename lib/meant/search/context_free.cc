#include "meant/search/context_free.h"

#include <algorithm>
#include <limits>

namespace meant {

ContextFreeHmms::ContextFreeHmms(const HmmSet& tied)
    : monophones{tied.num_phones, ContextTree::Monophone(tied.num_phones), {}},
      root_of_leaf(tied.RootsOfPdfs()),
      leaves_of_root(monophones.tree.nodes.size()) {
  for (int pdf = 0; pdf < tied.num_pdfs(); ++pdf) leaves_of_root[root_of_leaf[pdf]].push_back(pdf);
  for (const std::vector<int>& leaves : leaves_of_root) {
    float frames = 0;
    for (const int pdf : leaves) frames += 1 / (1 - tied.stay_probabilities[pdf]);
    monophones.stay_probabilities.push_back(
        leaves.empty() ? 0.5F : 1 - static_cast<float>(leaves.size()) / frames);
  }
}

ContextFreeScorer::ContextFreeScorer(FrameScorer& tied, const ContextFreeHmms& hmms)
    : tied_(tied),
      hmms_(hmms),
      blocks_((tied.num_frames() / kBlockFrames + 1) * hmms.leaves_of_root.size()) {}

void ContextFreeScorer::ScoreBlock(int block, int pdf, float* costs) {
  auto& [known, least] = blocks_[block * num_pdfs() + pdf];
  if (!known) {
    known = true;
    least.fill(std::numeric_limits<float>::max());
    for (const int leaf : hmms_.leaves_of_root[pdf]) {
      tied_.ScoreBlock(block, leaf, costs);
      for (int i = 0; i < kBlockFrames; ++i) least[i] = std::min(least[i], costs[i]);
    }
  }
  std::copy(least.begin(), least.end(), costs);
}

void PartContextScorer::ScoreBlock(int block, int pdf, float* costs) {
  std::array<float, kBlockFrames> least{};
  free_.ScoreBlock(block, free_.hmms_.root_of_leaf[pdf], least.data());
  free_.tied_.ScoreBlock(block, pdf, costs);
  for (int i = 0; i < kBlockFrames; ++i) costs[i] = least[i] + share_ * (costs[i] - least[i]);
}

}  // namespace meant
