#include "meant/hmm/acoustic/semi_continuous.h"

#include <algorithm>
#include <cmath>

#include "meant/gmm/kernels.h"

namespace meant {

void Codebooks::Write(BinaryWriter& out) const {
  out.Float(width);
  out.Int(Size(centres));
  for (const Matrix& codebook : centres) out.Floats(codebook);
  out.Int(Size(mixtures));
  for (const auto& [codebook, weights] : mixtures) {
    out.Int(codebook);
    out.Array(weights);
  }
}

Codebooks Codebooks::Read(BinaryReader& in, int dimension) {
  constexpr float kFarthest = 1e6F;
  Codebooks read;
  read.width = in.Float();
  in.Require(read.width > 1e-3F && read.width < 1e3F, "the kernels have an impossible width");
  for (int left = in.Count(); left > 0; --left) {
    const Matrix& codebook = read.centres.emplace_back(in.Floats());
    in.Require(
        codebook.rows() > 0 && codebook.rows() == read.centres[0].rows() &&
            codebook.cols() == dimension &&
            Every(codebook.values(), [](float value) { return std::abs(value) < kFarthest; }),
        "a codebook does not fit the features");
  }
  for (int left = in.Count(); left > 0; --left) {
    auto& [codebook, weights] = read.mixtures.emplace_back();
    codebook = in.Int(0, Size(read.centres) - 1);
    weights = in.Array<float>();
    in.Require(Size(weights) == read.centres[codebook].rows() &&
                   Every(weights, [](float weight) { return 1e-20F < weight && weight <= 1; }),
               "a state's weights do not fit its codebook");
  }
  return read;
}

PackedKernels::PackedKernels(const Matrix& centres, float width) : precision_(1 / (width * width)) {
  constexpr int kLanes = 8;
  constexpr float kNoWeight = -1e30F;
  const int dim = centres.cols();
  const float normaliser =
      0.5F * static_cast<float>(dim) * std::log(precision_ / static_cast<float>(2 * M_PI));
  constants_.assign((centres.rows() + kLanes - 1) / kLanes * kLanes, kNoWeight);
  Matrix slopes(dim, padded_size());
  for (int k = 0; k < centres.rows(); ++k) {
    constants_[k] = normaliser - 0.5F * precision_ * Dot(centres.Row(k), centres.Row(k), dim);
    for (int i = 0; i < dim; ++i) slopes(i, k) = precision_ * centres(k, i);
  }
  slopes_.Pack(slopes);
}

void PackedKernels::Shares(const StridedView& frames, float* shares, float* log_sums) const {
  const std::ptrdiff_t size = padded_size();
  for (int t = 0; t < frames.rows; ++t) std::copy_n(constants_.data(), size, shares + t * size);
  MultiplyAdd(frames, slopes_, shares, padded_size());
  for (int t = 0; t < frames.rows; ++t) {
    const float* frame = frames.data + t * frames.row_stride;
    log_sums[t] = NormaliseLogs(shares + t * size, padded_size()) -
                  0.5F * precision_ * Dot(frame, frame, frames.cols);
  }
}

PackedCodebooks::PackedCodebooks(const Codebooks& source) : codebooks(source) {
  for (const Matrix& centres : source.centres) kernels.emplace_back(centres, source.width);
}

SemiContinuousScorer::SemiContinuousScorer(const PackedCodebooks& packed, const Matrix& features)
    : packed_(packed), features_(features), cache_(packed.kernels.size()) {}

void SemiContinuousScorer::ScoreBlock(int block, int pdf, float* costs) {
  const auto& [codebook, weights] = packed_.codebooks.mixtures[pdf];
  const int first = block * kBlockFrames;
  const int count = std::min(kBlockFrames, num_frames() - first);
  Cached& cached = cache_[codebook];
  if (cached.block != block) {
    const PackedKernels& kernels = packed_.kernels[codebook];
    if (cached.shares.empty()) cached.shares = Matrix(kBlockFrames, kernels.padded_size());
    cached.block = block;
    kernels.Shares({features_.Row(first), count, features_.cols(), features_.cols()},
                   cached.shares.data(), cached.log_sums.data());
  }
  for (int t = 0; t < count; ++t) {
    costs[t] =
        -cached.log_sums[t] - std::log(Dot(weights.data(), cached.shares.Row(t), Size(weights)));
  }
  std::fill(costs + count, costs + kBlockFrames, 0.0F);
}

}  // namespace meant
