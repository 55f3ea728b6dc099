// Semi-continuous densities: the states of a phone share one codebook of spherical Gaussian
// kernels, and differ only in how they weigh them.
#pragma once

#include <array>
#include <vector>

#include "meant/base/binary.h"
#include "meant/base/multiply.h"
#include "meant/base/span.h"
#include "meant/search/frame_scorer.h"

namespace meant {

struct Codebooks {
  struct Mixture {
    int codebook = 0;
    /// One for each kernel of the codebook. They are positive, and sum to one.
    std::vector<float> weights;
  };

  /// A kernel's centre in each row. All have one shape.
  std::vector<Matrix> centres;
  /// The standard deviation of every kernel in every direction.
  float width = 1;
  /// One for each pdf.
  std::vector<Mixture> mixtures;

  void Write(BinaryWriter& out) const;
  static Codebooks Read(BinaryReader& in, int dimension);
};

/// One codebook, laid out for products.
class PackedKernels {
 public:
  PackedKernels(const Matrix& centres, float width);

  /// The kernels, and some of no weight that fill the last vector register.
  int padded_size() const { return Size(constants_); }
  /// For each frame, writes each kernel's share of the summed densities to a row of padded_size()
  /// values in `shares`, and the log of that sum to `log_sums`.
  void Shares(const StridedView& frames, float* shares, float* log_sums) const;

 private:
  float precision_;
  PackedMatrix slopes_;
  std::vector<float> constants_;
};

/// Threads may share one. `source` must outlive it.
struct PackedCodebooks {
  explicit PackedCodebooks(const Codebooks& source);

  const Codebooks& codebooks;
  std::vector<PackedKernels> kernels;
};

/// A codebook's kernels are worked out once a block, however many of its states are asked for.
class SemiContinuousScorer final : public FrameScorer {
 public:
  /// Both must outlive the scorer.
  SemiContinuousScorer(const PackedCodebooks& packed, const Matrix& features);

  int num_frames() const override { return features_.rows(); }
  int num_pdfs() const override { return Size(packed_.codebooks.mixtures); }
  void ScoreBlock(int block, int pdf, float* costs) override;

 private:
  struct Cached {
    int block = -1;
    Matrix shares;
    std::array<float, kBlockFrames> log_sums{};
  };

  const PackedCodebooks& packed_;
  const Matrix& features_;
  /// By codebook.
  std::vector<Cached> cache_;
};

}  // namespace meant
