#include "meant/hmm/shortfall.h"

#include <algorithm>
#include <cmath>

namespace meant {

std::vector<float> BestCosts(FrameScorer& scorer) {
  std::vector<float> best;
  for (int block = 0; Size(best) < scorer.num_frames(); ++block) {
    std::array<float, kBlockFrames> least{}, costs{};
    least.fill(HUGE_VALF);
    for (int pdf = 0; pdf < scorer.num_pdfs(); ++pdf) {
      scorer.ScoreBlock(block, pdf, costs.data());
      for (int i = 0; i < kBlockFrames; ++i) least[i] = std::min(least[i], costs[i]);
    }
    best.insert(best.end(), least.begin(), least.end());
  }
  best.resize(scorer.num_frames());
  return best;
}

Shortfall::Shortfall(const Alignment& states, const HmmSet& hmms, const Matrix& cepstra,
                     FrameScorer& scorer) {
  // Log energies: 30 and 17 dB under the loud frames.
  constexpr float kFaint = -7, kLoud = -4, kUnreached = 30;
  const std::vector<float> best = BestCosts(scorer);
  const std::vector<Occupancy> all = Occupancies(states, hmms);
  std::vector<bool> is_speech(all.size());
  for (const Occupancy& at : SpeechOnly(all, hmms)) is_speech[at.frame] = true;
  FrameCosts costs(scorer);
  for (const Occupancy& at : all) {
    const float weight =
        is_speech[at.frame]
            ? 1
            : std::clamp((cepstra(at.frame, 0) - kFaint) / (kLoud - kFaint), 0.0F, 1.0F);
    sums_.push_back(sums_.back() + weight * (costs(at.frame, at.pdf) - best[at.frame]));
  }
  while (frames() < Size(best)) sums_.push_back(sums_.back() + kUnreached);
}

float Shortfall::Worst(int length) const {
  length = std::min(length, frames());
  float worst = 0;
  for (int end = length; end <= frames(); ++end) worst = std::max(worst, Mean(end - length, end));
  return worst;
}

}  // namespace meant
