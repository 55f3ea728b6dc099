// Small random acoustic models, and frames whose truth is known.
#pragma once

#include <algorithm>
#include <cmath>
#include <utility>
#include <vector>

#include "meant/base/random.h"
#include "meant/gmm/gmm.h"
#include "meant/nnet/tdnn.h"
#include "meant/search/alignment.h"
#include "meant/search/frame_scorer.h"

namespace meant::testing {

inline Matrix RandomMatrix(int rows, int cols, Random& random, float least = -1, float most = 1) {
  Matrix matrix(rows, cols);
  for (float& value : Span<float>(matrix)) value = random.Uniform(least, most);
  return matrix;
}

/// Looks its costs up: a row for each frame, and a column for each pdf.
class TableScorer final : public FrameScorer {
 public:
  explicit TableScorer(Matrix costs) : costs_(std::move(costs)) {}

  const Matrix& costs() const { return costs_; }
  int num_frames() const override { return costs_.rows(); }
  int num_pdfs() const override { return costs_.cols(); }
  void ScoreBlock(int block, int pdf, float* costs) override {
    for (int i = 0; i < kBlockFrames; ++i) {
      costs[i] = costs_(std::min(block * kBlockFrames + i, num_frames() - 1), pdf);
    }
  }

 private:
  Matrix costs_;
};

/// With `splits` random questions about the neighbours of speech phones; none gives monophones.
inline HmmSet RandomHmms(int num_phones, int splits, Random& random) {
  HmmSet hmms{num_phones, ContextTree::Monophone(num_phones), {}};
  auto& [nodes, questions] = hmms.tree;
  int num_pdfs = Size(nodes);
  while (Size(questions) < splits) {
    const int node = kHmmStates + random.Below(Size(nodes) - kHmmStates);
    if (nodes[node].kind != ContextTree::kLeaf) continue;
    const int pdf = nodes[node].index;
    nodes[node] = {random.Below(2) == 0 ? ContextTree::kAskLeft : ContextTree::kAskRight,
                   Size(questions), Size(nodes)};
    nodes.push_back({ContextTree::kLeaf, pdf, 0});
    nodes.push_back({ContextTree::kLeaf, num_pdfs++, 0});
    for (auto& answer : questions.emplace_back(num_phones)) answer = random.Below(2);
  }
  hmms.stay_probabilities.resize(num_pdfs);
  for (float& stay : hmms.stay_probabilities) stay = random.Uniform(0.3F, 0.8F);
  return hmms;
}

/// Pdf p has sizes[p] Gaussians, with means up to `spread` from zero and variances around one.
inline GmmSet RandomGmms(const std::vector<int>& sizes, int dim, float spread, Random& random) {
  GmmSet gmms;
  for (const int size : sizes) {
    gmms.firsts.push_back(gmms.firsts.back() + size);
    for (int rank = 1; rank <= size; ++rank) {
      gmms.weights.push_back(2.0F * static_cast<float>(rank) /
                             static_cast<float>(size * (size + 1)));
    }
  }
  gmms.means = RandomMatrix(gmms.firsts.back(), dim, random, -spread, spread);
  gmms.variances = RandomMatrix(gmms.firsts.back(), dim, random, 0.5F, 1.5F);
  return gmms;
}

/// No weight or bias is zero.
inline Tdnn RandomNetwork(int inputs, const std::vector<int>& windows, int width, int num_pdfs,
                          Random& random) {
  Tdnn network = Tdnn::Untrained(inputs, windows, width, num_pdfs);
  network.layers.back().weights = RandomMatrix(width, num_pdfs, random);
  for (Tdnn::Layer& layer : network.layers) {
    for (float& bias : layer.biases) bias = random.Uniform(-0.2F, 0.5F);
  }
  return network;
}

/// Each state lasts as its self-loop decides.
inline Alignment DrawAlignment(const HmmSet& hmms, const std::vector<Phone>& phones,
                               Random& random) {
  Alignment alignment;
  for (const Phone phone : phones) alignment.push_back({phone, {1, 1, 1}});
  for (int i = 0; i < Size(alignment); ++i) {
    const auto pdfs = hmms.Pdfs(TriphoneAt(alignment, i));
    for (int state = 0; state < kHmmStates; ++state) {
      while (random.Uniform() < hmms.stay_probabilities[pdfs[state]]) ++alignment[i].frames[state];
    }
  }
  return alignment;
}

/// A frame from the mixture of each occupancy's pdf.
inline Matrix DrawFrames(const GmmSet& gmms, const std::vector<Occupancy>& occupancies,
                         Random& random) {
  Matrix frames(Size(occupancies), gmms.dimension());
  for (const Occupancy& occupancy : occupancies) {
    int g = gmms.firsts[occupancy.pdf];
    for (float left = random.Uniform(); g + 1 < gmms.firsts[occupancy.pdf + 1]; ++g) {
      if ((left -= gmms.weights[g]) < 0) break;
    }
    for (int i = 0; i < frames.cols(); ++i) {
      frames(occupancy.frame, i) =
          gmms.means(g, i) + std::sqrt(gmms.variances(g, i)) * random.Normal();
    }
  }
  return frames;
}

/// `frames` frames that go round the pdfs from `first` up to `last`.
inline std::vector<Occupancy> InTurn(int frames, int first, int last) {
  std::vector<Occupancy> occupancies(frames);
  for (int t = 0; t < frames; ++t) occupancies[t] = {t, first + t % (last - first), 1, 0};
  return occupancies;
}

}  // namespace meant::testing
