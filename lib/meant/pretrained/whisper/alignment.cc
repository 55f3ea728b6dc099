#include "meant/pretrained/whisper/alignment.h"

#include <algorithm>
#include <array>
#include <cmath>

#include "meant/base/parallel.h"
#include "meant/base/span.h"
#include "meant/features/dtw.h"

namespace meant::whisper {
namespace {

/// So that a frame counts for the token that looks at it most, however little that is.
void StandardiseColumns(Tensor& shares) {
  constexpr double kLeastVariance = 1e-30;
  for (int col = 0; col < shares.cols(); ++col) {
    double mean = 0, variance = kLeastVariance;
    for (int row = 0; row < shares.rows(); ++row) mean += shares.Row(row)[col];
    mean /= shares.rows();
    for (int row = 0; row < shares.rows(); ++row) {
      variance += std::pow(shares.Row(row)[col] - mean, 2) / shares.rows();
    }
    for (int row = 0; row < shares.rows(); ++row) {
      float& share = shares.Row(row)[col];
      share = static_cast<float>((share - mean) / std::sqrt(variance));
    }
  }
}

float MedianAround(const float* values, int centre, int count) {
  constexpr int kReach = 3;
  std::array<float, 2 * kReach + 1> near{};
  for (int i = 0; i < Size(near); ++i) {
    near[i] = values[std::clamp(centre + i - kReach, 0, count - 1)];
  }
  std::nth_element(near.begin(), near.begin() + kReach, near.end());
  return near[kReach];
}

}  // namespace

Matrix FitTokensToFrames(const Decoder& decoder, const WhisperConfig& config,
                         const CrossCache& cross, int frames, const std::vector<int>& tokens) {
  TokenTree tree;
  const int root = tree.Add(config.prefix, TokenTree::kNoParent);
  tree.Add(tokens, root);
  Decoder::Tape tape;
  decoder.Forward(tree, cross, &tape);

  Matrix fit(Size(tokens) + 1, frames);
  for (const AlignmentHead& head : config.alignment_heads) {
    const Tensor& queries = tape.layers[head.layer].cross.inputs.queries;
    Tensor shares = cross[head.layer].Shares(queries, head.head, frames);
    StandardiseColumns(shares);
    // A token is looked for while the one before it is read.
    ParallelFor(fit.rows(), [&](int row) {
      for (int col = 0; col < frames; ++col) {
        fit(row, col) += MedianAround(shares.Row(root + row), col, frames);
      }
    });
  }
  return fit;
}

std::vector<int> WarpRows(Matrix fit) {
  for (float& value : Span<float>(fit)) value = -value;
  std::vector<int> starts;
  for (const auto& [row, col] : DtwPath(fit)) starts.resize(row + 1, col);
  starts.resize(fit.rows());
  return starts;
}

}  // namespace meant::whisper
