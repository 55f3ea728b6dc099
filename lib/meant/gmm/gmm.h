#pragma once

#include <vector>

#include "meant/base/binary.h"
#include "meant/base/matrix.h"
#include "meant/base/span.h"

namespace meant {

/// A mixture of diagonal Gaussians for each pdf. Gaussians are numbered across all the mixtures.
struct GmmSet {
  /// Pdf p owns the Gaussians from firsts[p] up to firsts[p + 1].
  std::vector<int> firsts{0};
  std::vector<float> weights;
  Matrix means;
  Matrix variances;

  int num_pdfs() const { return Size(firsts) - 1; }
  int num_gaussians() const { return means.rows(); }
  int dimension() const { return means.cols(); }

  void Write(BinaryWriter& out) const;
  static GmmSet Read(BinaryReader& in);
};

/// A GmmSet as it is scored: a Gaussian's weighted log-density is its constant plus the dot product
/// of its row of coefficients with [x, x²].
struct PackedGmms {
  PackedGmms() = default;
  explicit PackedGmms(const GmmSet& gmms) : PackedGmms(gmms, gmms.means) {}
  /// With other means, such as a speaker's.
  PackedGmms(const GmmSet& gmms, const Matrix& means);

  /// Writes each Gaussian's share of the pdf's density at `frame`, and returns the log-density.
  float Posteriors(int pdf, const float* frame, std::vector<float>& shares) const;

  std::vector<int> firsts;
  std::vector<float> constants;
  Matrix coefficients;
};

}  // namespace meant
