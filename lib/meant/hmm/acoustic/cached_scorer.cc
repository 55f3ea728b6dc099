#include "meant/hmm/acoustic/cached_scorer.h"

#include <algorithm>

#include "meant/base/span.h"

namespace meant {

CachedScorer::CachedScorer(std::unique_ptr<FrameScorer> scorer)
    : CachedScorer(scorer->num_frames(), 1, scorer) {}

CachedScorer::CachedScorer(std::unique_ptr<FrameScorer> halved, int num_frames)
    : CachedScorer(num_frames, 2, halved) {}

CachedScorer::CachedScorer(int num_frames, int repeats, std::unique_ptr<FrameScorer>& scorer)
    : num_frames_(num_frames),
      num_pdfs_(scorer->num_pdfs()),
      repeats_(repeats),
      scorer_(std::move(scorer)),
      places_(static_cast<std::size_t>(scorer_->num_frames() / kChunkFrames + 1) * num_pdfs_, -1) {
  chunks_.reserve(places_.size());  // Only what is used of it is ever touched.
}

const CachedScorer::Chunk& CachedScorer::Find(int chunk, int pdf) {
  int& place = places_[chunk * num_pdfs_ + pdf];
  if (place < 0) {
    place = Size(chunks_);
    float* costs = chunks_.emplace_back().data();
    const int end = std::min((chunk + 1) * kChunkFrames, scorer_->num_frames());
    for (int frame = chunk * kChunkFrames; frame < end; frame += kBlockFrames) {
      scorer_->ScoreBlock(frame / kBlockFrames, pdf, costs);
      costs += kBlockFrames;
    }
  }
  return chunks_[place];
}

void CachedScorer::ScoreBlock(int block, int pdf, float* costs) {
  const int frame = block * (repeats_ == 1 ? kBlockFrames : kBlockFrames / 2);
  const float* known = &Find(frame / kChunkFrames, pdf)[frame % kChunkFrames];
  if (repeats_ == 1) {
    std::copy_n(known, kBlockFrames, costs);
    return;
  }
  std::array<float, kBlockFrames / 2> half{};
  std::copy_n(known, half.size(), half.begin());
  for (std::size_t i = 0; i < half.size(); ++i) costs[2 * i] = costs[2 * i + 1] = half[i];
}

}  // namespace meant
